# Simulates a study and records R's unpenalised fits of each view, in r.json.
# Run it in this folder: Rscript record.R
library(survival)
set.seed(1)
n <- 80
draw <- function(mean, sd) round(rnorm(n, mean, sd), 2)
shared <- rnorm(n)
d <- data.frame(
  x1 = draw(shared, 1), x2 = draw(50, 10), x3 = draw(0, 0.2),
  z1 = draw(shared, 1), z2 = draw(-3, 2),
  age = draw(60, 8), sex = rbinom(n, 1, 0.5),
  weights = sample(1:6, n, replace = TRUE) / 2, offset = draw(0, 0.4)
)
eta <- with(d, 0.5 * x1 - 0.03 * (x2 - 50) + 0.2 * (z2 + 3) + 0.03 * (age - 60) - 0.4 * sex)
d$linear <- draw(10 + eta, 1)
d$logistic <- rbinom(n, 1, plogis(eta))
d$poisson <- rpois(n, exp(1 + eta + d$offset))
d$cox <- round(4 * rexp(n, exp(eta))) # many tied times, some of them 0
d$event <- rbinom(n, 1, 0.75)

exact <- glm.control(epsilon = 1e-13, maxit = 100)
fitters <- list(
  linear = function(terms, w) lm(reformulate(terms, "linear"), d, weights = w),
  logistic = function(terms, w) glm(reformulate(terms, "logistic"), quasibinomial, d, weights = w, control = exact),
  poisson = function(terms, w) glm(reformulate(terms, "poisson"), poisson, d, weights = w, control = exact),
  cox = function(terms, w) coxph(reformulate(terms, quote(Surv(cox, event))), d, weights = w, ties = "efron", eps = 1e-11)
)
views <- list(X = c("x1", "x2", "x3"), Z = c("z1", "z2"), baseline = "1")
record <- as.list(d)
for (family in names(fitters)) for (view in names(views)) {
  if (view != "baseline") {
    record[[paste(family, "plain", view)]] <- coef(fitters[[family]](views[[view]], rep(1, n)))
  }
  terms <- c(views[[view]], "age", "sex", "offset(offset)")
  record[[paste(family, "adjusted", view)]] <- coef(fitters[[family]](terms, d$weights))
}
arrays <- sapply(record, function(values) paste(sprintf("%.15g", values), collapse = ", "))
writeLines(c("{", paste(sprintf('  "%s": [%s]', names(record), arrays), collapse = ",\n"), "}"), "r.json")
