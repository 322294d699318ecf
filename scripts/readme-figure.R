# Redraws the README's figure, and prints the output that it quotes.
library(agetest)
set.seed(1)
profile <- ageing_profile(aarset$time)
print(profile)
png("man/figures/profile.png", width = 1100, height = 420, res = 105)
plot(profile, which = c("hazard", "ttt"))
invisible(dev.off())
print(dlttf_test(liver_cancer$days))
