# Times gpna's peers, and prints the median in seconds, or NaN if the package is missing.
# Usage: Rscript peers.R RUNS JOB ARGUMENT...
arguments <- commandArgs(TRUE)
runs <- as.integer(arguments[1])

report <- function(package, job) {
  if (!requireNamespace(package, quietly = TRUE)) return(cat("NaN"))
  job(warm = TRUE)
  cat(median(replicate(runs, system.time(job(warm = FALSE))[["elapsed"]])))
}
glmnet_family <- c(linear = "gaussian", logistic = "binomial", cox = "cox", multinomial = "multinomial")

jobs <- list(
  # The file holds 8-byte numbers by column: the outcome, the events, then the views side by side.
  glmnet = function(file, family, n, size) {
    n <- as.integer(n)
    connection <- file(file, "rb")
    y <- readBin(connection, "double", n)
    status <- readBin(connection, "double", n)
    x <- readBin(connection, "double", file.size(file) / 8)
    dim(x) <- c(n, length(x) / n)
    if (family == "cox") y <- cbind(time = y, status = status)
    report("glmnet", function(warm) {
      # As in gpna, a feature is in or out for all the classes.
      glmnet::glmnet(if (warm) x[, 1:20] else x, y, family = glmnet_family[[family]], dfmax = as.integer(size), type.multinomial = "grouped")
    })
  },
  fread = function(threads, ...) {
    files <- c(...)
    report("data.table", function(warm) {
      for (file in files) data.table::fread(file, nThread = as.integer(threads), nrows = if (warm) 2 else Inf, showProgress = FALSE)
    })
  },
  cv.glmnet = function(folder, family) {
    outcome <- read.csv(file.path(folder, "outcome.csv"), row.names = 1)
    views <- lapply(Sys.glob(file.path(folder, "view_*")), function(file) read.csv(file, row.names = 1)[rownames(outcome), ])
    x <- apply(as.matrix(do.call(cbind, views)), 2, function(column) replace(column, is.na(column), mean(column, na.rm = TRUE)))
    y <- if (family == "cox") cbind(time = outcome$time, status = outcome$event) else outcome$y
    set.seed(1)
    group <- as.integer(factor(if (is.null(outcome$group)) rownames(outcome) else outcome$group))
    folds <- sample(rep_len(1:5, max(group)))[group]
    report("glmnet", function(warm) {
      glmnet::cv.glmnet(if (warm) x[, 1:5] else x, y, family = glmnet_family[[family]], foldid = folds)
    })
  }
)
invisible(do.call(jobs[[arguments[2]]], as.list(arguments[-(1:2)])))
