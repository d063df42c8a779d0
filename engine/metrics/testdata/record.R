# Simulates scored outcomes and records how R judges them, in r.json.
# Run it in this folder: Rscript record.R
library(survival)
set.seed(1)
n <- 60
score <- round(rnorm(n), 1) # rounding makes ties
offset <- round(rnorm(n, sd = 0.3), 1)
weights <- sample(1:6, n, replace = TRUE) / 2
eta <- score + offset
test <- seq(1, n, by = 3)

measurement <- round(eta + rnorm(n), 2)
class <- rbinom(n, 1, plogis(eta))
count <- rpois(n, exp(eta))
time <- round(3 * rexp(n, exp(eta)))
event <- runif(n) < 0.7

loglik <- function(rows) coxph(Surv(time, event) ~ offset(eta), weights = weights, subset = rows)$loglik
squares <- sum(weights * (measurement - eta)^2)
pairs <- outer(weights[class == 1], weights[class == 0])
wins <- (sign(outer(eta[class == 1], eta[class == 0], "-")) + 1) / 2
curve <- survfit(Surv(time, event) ~ 1, weights = weights)

record <- list(
  score = score, offset = offset, weights = weights, test = test - 1,
  linear = measurement, logistic = class, poisson = count, cox = time, event = as.numeric(event),
  rmse = sqrt(squares / sum(weights)),
  r2 = 1 - squares / sum(weights * (measurement - weighted.mean(measurement, weights))^2),
  log_loss = -weighted.mean(dbinom(class, 1, plogis(eta), log = TRUE), weights),
  auc = sum(pairs * wins) / sum(pairs),
  error = weighted.mean((eta > 0) != class, weights),
  deviance = sum(poisson()$dev.resids(count, exp(eta), weights)) / sum(weights),
  c_index = concordance(Surv(time, event) ~ eta, weights = weights, reverse = TRUE, timefix = FALSE)$concordance,
  unweighted_c_index = concordance(Surv(time, event) ~ score, reverse = TRUE)$concordance,
  partial_likelihood = -loglik(1:n) / sum(weights),
  held_out_partial_likelihood = (loglik(-test) - loglik(1:n)) / sum(weights[test]),
  survival_time = curve$time, survival = curve$surv
)
arrays <- sapply(record, function(values) paste(sprintf("%.15g", values), collapse = ", "))
writeLines(c("{", paste(sprintf('  "%s": [%s]', names(record), arrays), collapse = ",\n"), "}"), "r.json")
