# The parameters that tests take.

# A parameter with no default is an age, in the data's unit.
parameter_table <- list(
  b = list(default = 0.44, check = check_probability),
  s = list(default = 0.05, check = function(x, name) {
    check_numbers(x, name, "one number from 1e-8 to 1000",
                  function(x) x >= 1e-8 & x <= 1000)
  }),
  r = list(default = 2.5, check = function(x, name) {
    check_numbers(x, name, "one number from 1.0001 to 10",
                  function(x) x >= 1.0001 & x <= 10)
  }),
  tau = list(check = function(x, name) check_duration(x, name)),
  t0 = list(check = function(x, name) check_duration(x, name))
)

check_duration <- function(x, name) {
  if (!inherits(x, "difftime")) {
    return(check_positive(x, name))
  }
  check_positive(as.double(x), name)
  x
}
