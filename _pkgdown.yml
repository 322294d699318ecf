destination: site

template:
  bootstrap: 5

reference:
  - title: Start here
    contents:
      - agetest-package
      - lifetimes
      - lifetimes_from_dates
      - lifetimes_from_returns
      - lifetimes_from_repairs
      - as.Surv
      - ageing_profile
      - summary.ageing_profile
      - plot.ageing_profile
      - as.data.frame.ageing_profile
  - title: Which ageing class?
    contents:
      - ageing_classes
      - plot.ageing_classes
      - turning_point
      - life_distribution
      - life_mixture
      - predict.life_distribution
  - title: The hazard's curve, and decisions
    contents:
      - hazard_curve
      - life_model
      - predict.hazard_curve
      - coef.hazard_curve
      - plot.hazard_curve
      - replacement_age
      - plot.replacement_age
      - burn_in
      - plot.burn_in
  - title: Forecasting failures
    contents:
      - forecast_failures
      - plot.failure_forecast
  - title: Comparing groups
    contents:
      - compare_ageing
      - predict.ageing_comparison
      - plot.ageing_comparison
  - title: Checking a law, or a repaired system
    contents:
      - weibull_test
      - plot.law_test
      - repairs
      - trend_test
      - plot.trend_test
  - title: Wear-out, or its reverse
    contents:
      - ifr_test
      - ifra_test
      - nbu_test
      - nbu_t0_test
      - nbuc_test
      - nbue_test
      - hnbue_test
      - dmrl_test
      - dmttf_test
      - dlttf_test
  - title: Ageing that changes at some age
    contents:
      - bathtub_test
      - idmttf_test
      - idmrl_test
      - nwbue_test
      - bfr_t0_test
  - title: Any departure from a constant hazard
    contents:
      - exponential_test
  - title: Tests as values
    contents:
      - ageing_tests
      - test_spec
      - custom_test
      - ageing_test
      - data_methods
      - null_distribution
      - plot.ageing_test
      - agetest_groups
      - plot_settings
      - result_methods
      - tidiers
      - other_packages
  - title: Planning and comparing
    contents:
      - power_study
      - plot.power_study
      - sample_size
      - pitman_efficacy
      - paper_table
      - censoring
      - families
  - title: Data
    contents:
      - aarset
      - liver_cancer
      - darwin

articles:
  - title: Using the package
    navbar: ~
    contents:
      - agetest
      - from-a-sheet
      - decision
      - named-laws
      - censored-and-rounded
      - which-class
      - which-test
      - new-statistic
      - articles/validation
      - articles/blind-spots
      - articles/speed
  - title: The source papers
    navbar: The source papers
    contents:
      - starts_with("paper-")
