# Times gpna's peers, and prints the median in seconds, or NaN if the package is missing.
# Usage: Rscript peers.R RUNS JOB ARGUMENT...
arguments <- commandArgs(TRUE)
runs <- as.integer(arguments[1])

report <- function(package, job) {
  if (!requireNamespace(package, quietly = TRUE)) return(cat("NaN"))
  job(warm = TRUE)
  cat(median(replicate(runs, system.time(job(warm = FALSE))[["elapsed"]])))
}
glmnet_family <- c(linear = "gaussian", logistic = "binomial", cox = "cox")

jobs <- list(
  # The file holds 8-byte numbers by column: the outcome, the events, then X and Z side by side.
  glmnet = function(file, family, n, size) {
    n <- as.integer(n)
    connection <- file(file, "rb")
    y <- readBin(connection, "double", n)
    status <- readBin(connection, "double", n)
    x <- readBin(connection, "double", file.size(file) / 8)
    dim(x) <- c(n, length(x) / n)
    if (family == "cox") y <- cbind(time = y, status = status)
    report("glmnet", function(warm) {
      glmnet::glmnet(if (warm) x[, 1:20] else x, y, family = glmnet_family[[family]], dfmax = as.integer(size))
    })
  },
  fread = function(threads, ...) {
    files <- c(...)
    report("data.table", function(warm) {
      for (file in files) data.table::fread(file, nThread = as.integer(threads), nrows = if (warm) 2 else Inf, showProgress = FALSE)
    })
  },
  cv.glmnet = function(x, z, y, response, family) {
    x <- as.matrix(cbind(read.csv(x)[-1], read.csv(z)[-1]))
    y <- read.csv(y)[[response]]
    set.seed(1)
    report("glmnet", function(warm) glmnet::cv.glmnet(x, y, family = glmnet_family[[family]], nfolds = 5))
  }
)
invisible(do.call(jobs[[arguments[2]]], as.list(arguments[-(1:2)])))
