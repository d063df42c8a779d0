# Writes reference.json: Rscript reference.R
library(survival)
set.seed(1)
n <- 40
x <- round(matrix(rnorm(n * 6), n) %*% matrix(rnorm(36), 6), 2)
time <- ceiling(8 * rexp(n, exp(x[, 1] / 3)))
event <- rbinom(n, 1, 0.8)
entry <- floor(time * runif(n) * rbinom(n, 1, 0.5))
stratum <- rep(0:1, n / 2)
w <- sample(1:3, n, TRUE) / 2
zph <- function(fit) cox.zph(fit)$table[1, "chisq"]
strict <- coxph.control(eps = 1e-11)
pc <- prcomp(x, scale. = TRUE)
level <- rep(0:2, length.out = n)
out <- list(
  x = x, time = time, event = event, entry = entry, stratum = stratum, weights = w,
  components = pc$x[, 1:3], shares = (pc$sdev^2 / 6)[1:3],
  zph = c(zph(coxph(Surv(time, event) ~ x[, 1], control = strict)),
          zph(coxph(Surv(time, event) ~ x[, 1] + strata(stratum), weights = w, robust = FALSE, control = strict)),
          zph(coxph(Surv(entry, time, event) ~ x[, 1], control = strict))),
  martingale = residuals(coxph(Surv(time, event) ~ offset(x[, 1] / 3))),
  cook_linear = cooks.distance(lm(time ~ x[, 1:2])),
  cook_logistic = cooks.distance(glm(event ~ x[, 1:2], binomial, control = list(epsilon = 1e-13))),
  spearman = cor(time, x[, 1], method = "spearman"),
  kruskal = kruskal.test(time, level)$p.value,
  cramer = sqrt(chisq.test(event, stratum, correct = FALSE)$statistic / n))
rows <- sapply(out, function(v) paste(signif(as.numeric(v), 12), collapse = ","))
writeLines(c("{", paste0('"', names(out), '": [', rows, "]", c(rep(",", length(out) - 1), "")), "}"), "reference.json")
