# Simulates a three-view study and records R's unpenalised fits, in r.json.
# Run it in this folder: Rscript record.R
library(survival)
library(nnet)
set.seed(2)
n <- 90
draw <- function(mean, sd) round(rnorm(n, mean, sd), 2)
shared <- rnorm(n)
d <- data.frame(
  a1 = draw(shared, 1), a2 = draw(50, 10), b1 = draw(shared, 1), b2 = draw(-3, 2), c1 = draw(0, 0.2),
  age = draw(60, 8), weights = sample(1:6, n, replace = TRUE) / 2,
  has_a = rbinom(n, 1, 0.8), has_b = rbinom(n, 1, 0.7), has_c = rbinom(n, 1, 0.9), known = rbinom(n, 1, 0.9)
)
eta <- with(d, 0.5 * a1 - 0.03 * (a2 - 50) + 0.2 * (b2 + 3) + 2 * c1 + 0.03 * (age - 60))
d$linear <- draw(10 + eta, 1)
d$logistic <- rbinom(n, 1, plogis(eta))
d$poisson <- rpois(n, exp(1 + eta))
d$cox <- round(4 * rexp(n, exp(eta)))
d$event <- rbinom(n, 1, 0.75)
d$multinomial <- sapply(seq_len(n), function(i) sample(0:3, 1, prob = exp(c(0, eta[i], -eta[i], d$b1[i] / 2))))

all <- c("a1", "a2", "b1", "b2", "c1", "age")
exact <- glm.control(epsilon = 1e-13, maxit = 100)
record <- as.list(d)
record[["merged linear"]] <- predict(lm(reformulate(all, "linear"), d, weights = weights))
record[["merged logistic"]] <- predict(glm(reformulate(all, "logistic"), quasibinomial, d, weights = weights, control = exact))
record[["merged poisson"]] <- predict(glm(reformulate(all, "poisson"), poisson, d, weights = weights, control = exact))
record[["merged cox"]] <- predict(coxph(reformulate(all, quote(Surv(cox, event))), d, weights = weights, eps = 1e-11))
standard <- cbind(as.data.frame(scale(d[all])), d[c("multinomial", "weights")]) # which lets nnet converge fully
record[["merged multinomial"]] <- fitted(multinom(reformulate(all, "multinomial"), standard, weights = weights, reltol = 1e-16, maxit = 5000, trace = FALSE))
views <- list(a = c("a1", "a2"), b = c("b1", "b2"), c = "c1")
for (view in names(views)) {
  own <- d[d$known == 1 & d[[paste0("has_", view)]] == 1, ]
  record[[paste("own", view)]] <- coef(lm(reformulate(c(views[[view]], "age"), "linear"), own, weights = weights))
}
arrays <- sapply(record, function(values) paste(sprintf("%.10g", values), collapse = ", "))
writeLines(c("{", paste(sprintf('  "%s": [%s]', names(record), arrays), collapse = ",\n"), "}"), "r.json")
