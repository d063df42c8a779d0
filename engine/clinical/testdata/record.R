# Simulates the data of reference_test.go, and records R's answers in reference.json.
# Run it in this folder: Rscript record.R
suppressMessages({library(survival); library(pROC); library(riskRegression)})
set.seed(16)

json <- function(x) {
  if (is.list(x)) return(paste0("{", paste0('"', names(x), '":', sapply(x, json), collapse = ",\n"), "}"))
  text <- sprintf("%.12g", as.numeric(x))
  if (length(x) == 1) text else paste0("[", paste(text, collapse = ","), "]")
}
tight <- glm.control(epsilon = 1e-13, maxit = 100)
exact <- coxph.control(eps = 1e-11, toler.chol = 1e-13, iter.max = 100)
n <- 120
w <- round(runif(n, 0.3, 3), 1)
offset <- round(rnorm(n, 0, 0.3), 2)
score <- round(rnorm(n, 0, 1.2), 1)  # with ties

binary <- local({
  y <- rbinom(n, 1, plogis(-0.4 + 0.7 * score))
  calibration <- function(w, o) list(
    slope = coef(glm(y ~ score + offset(o), quasibinomial, weights = w, control = tight))[2],
    intercept = coef(glm(y ~ offset(score + o), quasibinomial, weights = w, control = tight)),
    brier = weighted.mean((y - plogis(score + o))^2, w))
  curve <- roc(y, score, direction = "<", quiet = TRUE)
  at <- coords(curve, qlogis(0.3), ret = c("sensitivity", "specificity", "ppv", "npv"))
  knots <- sort(score)[1 + round(c(0.1, 0.5, 0.9) * (n - 1))]
  smooth <- glm(y ~ splines::ns(score, knots = knots[2], Boundary.knots = knots[-2]), binomial, control = tight)
  ends <- sort(score)[1 + round(c(0.01, 0.99) * (n - 1))]
  list(y = y, plain = calibration(rep(1, n), rep(0, n)), weighted = calibration(w, offset),
       delong = as.numeric(ci.auc(curve, method = "delong")), decision = unlist(at),
       smooth = predict(smooth, data.frame(score = ends), type = "response"))
})

glm_case <- function(y, family) list(y = y, weighted = list(
  slope = coef(glm(y ~ score + offset(offset), family, weights = w, control = tight))[2],
  intercept = coef(glm(y ~ offset(score + offset), family, weights = w, control = tight))))
linear <- glm_case(round(1 + 0.8 * score + rnorm(n), 2), gaussian)
counts <- glm_case(rpois(n, exp(0.3 + 0.6 * score + offset)), poisson)

# One slope for three classes is a conditional logit, with a set for each sample.
classes <- local({
  scores <- matrix(round(rnorm(3 * n), 2), n)
  y <- apply(exp(0.7 * scores), 1, function(p) sample(0:2, 1, prob = p))
  long <- data.frame(id = rep(1:n, 3), class = factor(rep(0:2, each = n)), s = c(scores), chosen = rep(0:2, each = n) == y)
  chances <- exp(scores) / rowSums(exp(scores))
  list(y = y, score = c(scores), plain = list(
    slope = coef(coxph(Surv(rep(1, 3 * n), chosen) ~ s + class + strata(id), long, control = exact))[1],
    brier = sum((long$chosen - c(chances))^2) / n))
})

cox <- local({
  cohort <- function() {
    d <- data.frame(x1 = round(rnorm(n), 1), x2 = rbinom(n, 1, 0.5), stratum = sample(0:2, n, TRUE), w = w, o = offset)
    failure <- rexp(n, 0.05 * (1 + d$stratum) * exp(0.8 * d$x1 - 0.5 * d$x2))
    censoring <- runif(n, 2, 40)
    transform(d, time = ceiling(pmin(failure, censoring)), event = as.numeric(failure <= censoring))  # with ties
  }
  train <- cohort()
  test <- cohort()
  times <- c(3, 7.5, 12)
  chances <- function(fit) sapply(1:n, function(i) summary(survfit(fit, test[i, ]), times = times)$surv)  # by sample, then time
  plain <- coxph(Surv(time, event) ~ x1 + x2, train, control = exact)
  full <- coxph(Surv(time, event) ~ x1 + x2 + offset(o) + strata(stratum), train, weights = w, control = exact)
  scored <- Score(list(t(1 - chances(plain))), Hist(time, event) ~ 1, data.table::as.data.table(test), times = times, null.model = FALSE, se.fit = FALSE)
  test$plain <- c(as.matrix(test[1:2]) %*% coef(plain))
  test$full <- c(as.matrix(test[1:2]) %*% coef(full))
  columns <- c("x1", "x2", "stratum", "time", "event")
  list(train = as.list(train[columns]), test = as.list(test[columns]), times = times,
       plain = list(coefficients = coef(plain), survival = chances(plain),
                    slope = coef(coxph(Surv(time, event) ~ plain, test, control = exact)),
                    brier = scored$Brier$score$Brier, auc = scored$AUC$score$AUC,
                    observed = 1 - summary(survfit(Surv(time, event) ~ 1, test), times = times)$surv),
       stratified = list(coefficients = coef(full), survival = chances(full),
                         slope = coef(coxph(Surv(time, event) ~ full + offset(o) + strata(stratum), test, weights = w, control = exact))))
})

writeLines(json(list(weights = w, offset = offset, score = score, binary = binary, linear = linear,
                     counts = counts, classes = classes, cox = cox)), "reference.json")
