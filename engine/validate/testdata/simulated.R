# Compares 'gpna tune' and 'gpna predict' with cv.glmnet on simulated studies, by
# the loss of new samples. Usage: Rscript simulated.R [GPNA]
suppressMessages({ library(glmnet); library(survival) })
gpna <- c(commandArgs(TRUE), "gpna")[1]
draws <- 8
n <- 120
new <- 500
p <- 300
set.seed(2)

view <- function() {
  m <- matrix(rnorm((n + new) * p), ncol = p, dimnames = list(paste0("s", 1:(n + new)), paste0("f", 1:p)))
  for (j in 2:p) m[, j] <- 0.5 * m[, j - 1] + sqrt(0.75) * m[, j]
  m
}
effects <- function(m, count) m[, sample(p, count)] %*% rnorm(count)
measuring <- function(m, factors) {
  for (f in seq_len(ncol(factors))) {
    j <- sample(p, 15)
    m[, j] <- m[, j] + outer(factors[, f], rnorm(15, sd = 0.7))
  }
  m
}
designs <- list(
  "shared factors" = function(x, z) {
    factors <- matrix(rnorm(nrow(x) * 4), ncol = 4)
    list(x = measuring(x, factors), z = measuring(z, factors), score = factors[, 1] + 0.7 * factors[, 2])
  },
  "Z a noisy copy of X" = function(x, z) list(x = x, z = x + 0.3 * z, score = effects(x, 10)),
  "Z pure noise" = function(x, z) list(x = x, z = z, score = effects(x, 8)),
  "unrelated views" = function(x, z) list(x = x, z = z, score = effects(x, 4) + effects(z, 3)),
  "many small effects" = function(x, z) list(x = x, z = z, score = effects(x, 40) + effects(z, 20))
)

# Each family draws an outcome from a standardised score, and judges scores as gpna does.
families <- list(
  linear = list(glmnet = "gaussian", draw = function(s) 2 * s + rnorm(length(s)),
    loss = function(y, eta) sqrt(mean((y - eta)^2))),
  logistic = list(glmnet = "binomial", draw = function(s) rbinom(length(s), 1, plogis(3 * s)),
    loss = function(y, eta) -mean(plogis((2 * y - 1) * eta, log.p = TRUE))),
  poisson = list(glmnet = "poisson", draw = function(s) rpois(length(s), exp(0.5 + 0.7 * s)),
    loss = function(y, eta) mean(poisson()$dev.resids(y, exp(eta), 1))),
  cox = list(glmnet = "cox", flags = c("--time", "time", "--event", "status"),
    draw = function(s) {
      death <- rexp(length(s), exp(1.3 * s))
      censoring <- rexp(length(s), 0.4)
      Surv(pmin(death, censoring), death < censoring)
    },
    loss = function(y, eta) -coxph(y ~ offset(eta))$loglik / length(eta))
)

run <- function(...) {
  out <- system2(gpna, shQuote(c(...)), stdout = TRUE, stderr = FALSE)
  stopifnot(is.null(attr(out, "status")))
  out
}
stored <- function(object) {
  path <- tempfile(fileext = ".rds")
  saveRDS(object, path, compress = FALSE)
  path
}

ratio <- function(design, name) {
  family <- families[[name]]
  study <- design(view(), view())
  y <- family$draw(c(scale(study$score)))
  train <- 1:n
  outcome <- data.frame(as.matrix(y[train]), row.names = rownames(study$x)[train])
  model <- tempfile()
  run("tune", stored(study$x[train, ]), stored(study$z[train, ]), stored(outcome), "--family", name, family$flags, "-o", model)
  ours <- read.csv(text = run("predict", model, stored(study$x[-train, ]), stored(study$z[-train, ])))$score
  both <- cbind(study$x, study$z)
  lasso <- suppressWarnings(cv.glmnet(both[train, ], y[train], family = family$glmnet, nfolds = 5))
  family$loss(y[-train], ours) / family$loss(y[-train], c(predict(lasso, both[-train, ], s = "lambda.min")))
}

cat("gpna's loss over the lasso's: geometric mean of", draws, "draws\n")
print(round(sapply(names(families), function(name) {
  sapply(designs, function(design) exp(mean(log(replicate(draws, ratio(design, name))))))
}), 2))
