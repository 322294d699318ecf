# Runs `script` as if typed at the prompt, then `code`, and tidies up.
in_workspace <- function(script, code) {
  workspace <- globalenv()
  before <- as.list(workspace, all.names = TRUE)
  on.exit({
    rm(list = setdiff(names(workspace), names(before)), envir = workspace)
    list2env(before, workspace)
  })
  eval(script, workspace)
  code
}

on_plan <- function(strategy, workers, code) {
  old <- future::plan(strategy, workers = workers)
  on.exit(future::plan(old))
  code
}

# Each defines a `sampler` of Weibull lifetimes with shape 2, and some a
# censoring law, `ends`.
scripts <- alist(
  names_of_ours = {
    design <- list(alpha = 2)
    cell <- simd <- task <- session <- 1
    sampler <- function(n) {
      rweibull(n, design$alpha * cell * simd * task * session)
    }
  },
  function_in_list = {
    shape <- 2
    models <- list(wear = list(draw = function(n) rweibull(n, shape)))
    sampler <- function(n) models$wear$draw(n)
  },
  function_in_environment = {
    shape <- 2
    model <- new.env()
    model$self <- model
    model$draw <- function(n) rweibull(n, shape)
    sampler <- function(n) model$self$draw(n)
  },
  function_in_attribute = {
    shape <- 2
    model <- structure(1, draw = function(n) rweibull(n, shape))
    sampler <- function(n) attr(model, "draw")(n)
  },
  one_name_in_two_scopes = {
    shape <- 1
    ends <- function(n) 3 * rweibull(n, shape)
    draw <- (function(shape) function(n) rweibull(n, shape))(2)
    sampler <- function(n) draw(n)
  },
  lazy_arguments = {
    two <- 2
    make <- function(scale, ..., unused) {
      function(n) if (n < 0) unused else scale * rweibull(n, ...)
    }
    sampler <- make(1 + runif(1), shape = two)
  },
  named_in_strings = {
    shape <- 2
    draw <- function(n) rweibull(n, get("shape"))
    settings <- list(how = "draw")
    sampler <- function(n) do.call(settings$how, list(n))
  },
  assigned_only_sometimes = {
    shape <- 1
    factor <- 2
    sampler <- function(n, scale = .GlobalEnv$unit) {
      if (n < 0) shape <- 5
      factor <- factor * shape
      rweibull(n, factor, scale)
    }
    unit <- 3
  },
  own_methods = {
    shape <- 2
    model <- structure(list(), class = "pump")
    assign("simulate.pump", function(object, nsim, ...) rweibull(nsim, shape))
    sampler <- function(n) stats::simulate(model, n)
  },
  own_setter = {
    `power<-` <- function(x, value) x^value
    sampler <- function(n) {
      x <- rexp(n)
      power(x) <- 1 / 2
      x
    }
  },
  formula = {
    shape <- 2
    model <- ~ rweibull(n, shape)
    sampler <- function(n) eval(model[[2]])
  },
  wrapped_by_a_package = {
    shape <- 2
    inverse <- Vectorize(function(p) qweibull(p, shape))
    sampler <- function(n) inverse(runif(n))
  },
  masked_package_function = {
    rexp <- function(n) rweibull(n, 2)
    draws <- list(function(n) rexp(n))
    sampler <- function(n) draws[[1]](n)
  },
  methods_of_a_package = {
    line <- splines::interpSpline(1:5, 1:5)
    sampler <- function(n) predict(line, 2)$y * rweibull(n, 2)
  }
)

study_of <- function(script) {
  set.seed(1)
  in_workspace(script, {
    ends <- globalenv()$ends
    study <- power_study(
      "ifr:ttt", life_distribution(sampler = globalenv()$sampler), 20,
      nsim = 200, threads = 1,
      censoring = if (!is.null(ends)) life_distribution(sampler = ends)
    )
    list(study = study, next_number = runif(1))
  })
}

test_that("a sampler sees on a worker what it sees at the prompt", {
  skip_if_not_installed("future")
  skip_on_cran()
  sequential <- lapply(scripts, study_of)
  for (result in sequential) expect_gt(result$study$power, 0.5)
  # With one worker, future runs a cell in this process.
  plans <- list(list("multisession", 2), list("multisession", 1))
  if (future::supportsMulticore()) plans <- c(plans, list(list("multicore", 2)))
  for (plan in plans) {
    on_plan(plan[[1]], plan[[2]], for (name in names(scripts)) {
      expect_identical(study_of(scripts[[name]]), sequential[[name]],
                       label = paste(name, "under", toString(plan)))
    })
  }
})

test_that("two workers give exactly the sequential result", {
  skip_if_not_installed("future")
  skip_on_cran()
  attach(list(attached_shape = 2), name = "agetest_settings")
  on.exit(detach("agetest_settings"))
  inverse <- evalq(function(p) qweibull(p, attached_shape), globalenv())
  laws <- c(life_distribution("weibull", shape = 1.5),
            life_distribution(quantile = inverse))
  run <- function() {
    seeded(list(
      power_study(c("nbu", "dmrl"), laws, c(10, 25), nsim = 500, threads = 1,
                  censoring = censor_at_random(share = 0.2)),
      runif(1)
    ))
  }
  sequential <- run()
  on_plan("multisession", 2, {
    expect_identical(run(), sequential)
    where <- life_distribution(sampler = function(n) stop(Sys.getpid()))
    failure <- expect_refusal(power_study("nbu", where, 10), "failed_cell",
                              ": [0-9]+$")
  })
  expect_no_match(conditionMessage(failure), paste0(": ", Sys.getpid(), "$"))
})

test_that("variables that a sampler cannot read stay behind", {
  script <- quote({
    n <- x <- alpha <- unrelated <- "large"
    design <- list(alpha = 2)
    sampler <- function(n) {
      x <- stats::rweibull(n, design$alpha)
      x[x > 0, drop = TRUE]
    }
  })
  needs <- in_workspace(script, session_needs(list(globalenv()$sampler)))
  expect_identical(needs$objects, list(design = list(alpha = 2)))
})

test_that("a worker's workspace is left as it was, even after an error", {
  session <- list(objects = list(kept = "lent", added = NULL))
  in_workspace(quote(kept <- "own"), {
    expect_identical(with_session(session, mget(c("kept", "added"),
                                                globalenv())),
                     session$objects)
    expect_error(with_session(session, stop("no data")), "no data")
    expect_identical(globalenv()$kept, "own")
    expect_false(exists("added", globalenv()))
  })
})

test_that("a user's statistic runs on workers, with what it names", {
  skip_if_not_installed("future")
  skip_on_cran()
  script <- quote({
    settings <- list(power = 2)
    moment <- function(y) rowMeans(y^settings$power) + runif(nrow(y)) / 100
    mine <- custom_test(function(x) moment(x / rowMeans(x)), "lower",
                        vectorised = TRUE)
  })
  run <- function() {
    in_workspace(script, seeded(power_study(
      list(globalenv()$mine, "dmrl"), life_distribution("rayleigh"), c(10, 20),
      nsim = 200, B = 199, threads = 1,
      censoring = list(NULL, censor_at_random(share = 0.1))
    )))
  }
  sequential <- run()
  expect_gt(min(sequential$power), 0.1)
  on_plan("multisession", 2, expect_identical(run(), sequential))
})

test_that("without a plan, no variable is read that a sampler does not need", {
  make <- function(unused) function(n) if (n < 0) unused else rexp(n)
  was_read <- FALSE
  power_study("dmrl", life_distribution(sampler = make(was_read <- TRUE)), 10,
              nsim = 10)
  expect_false(was_read)
})
