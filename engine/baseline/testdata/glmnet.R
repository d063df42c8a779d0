# Writes glmnet.json: a simulated study, and glmnet's answers to its
# collaborative lasso. Run it in this folder with Rscript.
library(glmnet)
set.seed(6)
n <- 30; p <- c(20, 14); a <- 0.7; b <- 0.3; agreement <- 0.4; size <- 12
latent <- rnorm(n)
draw <- function(k) round(3 + 2 * (matrix(rnorm(n * k), n) + outer(latent, runif(k))), 2)
x <- draw(p[1]); z <- draw(p[2])
y <- round(10 + x[, 1] - x[, 4] + 0.8 * z[, 2] + rnorm(n), 2)
standardise <- function(m) scale(m) * sqrt(n / (n - 1))
xs <- standardise(x); zs <- standardise(z)

# The three squares are one lasso on 3n rows, with a penalty for each view.
path <- function(target) {
  r <- target - mean(target)
  design <- rbind(cbind(sqrt(a) * xs, 0 * zs), cbind(0 * xs, sqrt(b) * zs), sqrt(agreement) * cbind(xs, -zs))
  greatest <- rep(c(a * max(abs(crossprod(xs, r))), b * max(abs(crossprod(zs, r)))) / n, p)
  rho <- exp(seq(0, log(0.01), length.out = 100))
  # glmnet divides its squares by 3n, and rescales penalty.factor to a mean of 1.
  fit <- glmnet(design, c(sqrt(a) * r, sqrt(b) * r, rep(0, n)), lambda = rho * mean(greatest) / 3,
                penalty.factor = greatest, standardize = FALSE, intercept = FALSE, thresh = 1e-20, maxit = 1e7)
  beta <- as.matrix(fit$beta)
  last <- which(colSums(beta != 0) > size)[1] - 1
  sprintf('{"steps": %d, "theta": %s,\n  "end": %s}', last - 1, numbers(beta[, last]), numbers(beta[, 100]))
}
numbers <- function(v) paste0("[", paste(signif(v, 10), collapse = ","), "]")
columns <- function(m) paste0("[", paste(apply(m, 2, numbers), collapse = ",\n  "), "]")
class <- as.numeric(y > median(y))
writeLines(sprintf('{"a": %g, "b": %g, "c": %g, "size": %d,\n"views": [%s, %s],\n"y": %s,\n"class": %s,\n"linear": %s,\n"logistic": %s}',
  a, b, agreement, size, columns(x), columns(z), numbers(y), numbers(class), path(y), path(2 * class - 1)), "glmnet.json")
