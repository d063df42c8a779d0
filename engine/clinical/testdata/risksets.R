# Simulates the data of risksets_test.go, and records R's answers in risksets.json.
# Run it in this folder: Rscript risksets.R
library(survival)
set.seed(28)

json <- function(x) {
  if (is.list(x)) return(paste0("{", paste0('"', names(x), '":', sapply(x, json), collapse = ",\n"), "}"))
  text <- sprintf("%.12g", as.numeric(x))
  if (length(x) == 1) text else paste0("[", paste(text, collapse = ","), "]")
}
exact <- coxph.control(eps = 1e-11, toler.chol = 1e-13, iter.max = 100)
n <- 120
d <- data.frame(x1 = round(rnorm(n), 1), x2 = rbinom(n, 1, 0.5), w = round(runif(n, 0.3, 3), 1))

late <- local({
  d$stratum <- sample(0:1, n, TRUE)
  d$entry <- sample(0:15, n, TRUE)  # ties with the times too
  failure <- rexp(n, 0.08 * (1 + d$stratum) * exp(0.8 * d$x1 - 0.5 * d$x2))
  censoring <- runif(n, 2, 25)
  d <- transform(d, time = entry + ceiling(pmin(failure, censoring)), event = as.numeric(failure <= censoring))
  times <- c(6, 12, 20)
  fit <- coxph(Surv(entry, time, event) ~ x1 + x2 + strata(stratum), d, weights = w, control = exact)
  c(as.list(d), list(
    times = times, coefficients = coef(fit), loss = -fit$loglik[2], concordance = concordance(fit)$concordance,
    survival = summary(survfit(fit, d[1, ]), times = times)$surv,
    observed = 1 - summary(survfit(Surv(entry, time, event) ~ 1, d, weights = w), times = times)$surv))
})

matched <- local({
  d$stratum <- sample(0:24, n, TRUE)  # sets of any size, with no case, one or several
  d$event <- rbinom(n, 1, plogis(rnorm(25)[d$stratum + 1] + 0.8 * d$x1 - 0.5 * d$x2))
  fit <- clogit(event ~ x1 + x2 + strata(stratum), d, control = exact)
  d$score <- predict(fit)
  ranks <- concordance(event ~ score + strata(stratum), d)
  c(as.list(d[c("x1", "x2", "stratum", "event")]), list(coefficients = coef(fit), loss = -fit$loglik[2], concordance = ranks$concordance))
})

writeLines(json(list(late = late, matched = matched)), "risksets.json")
