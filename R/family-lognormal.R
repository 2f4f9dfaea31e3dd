# Binary edges whose log weights are normal.

family_lognormal <- function(model) {
  utils::modifyList(family_binary(model), list(
    weighted = TRUE, to_value = log, from_value = exp, label = "lognormal weights"
  ))
}
