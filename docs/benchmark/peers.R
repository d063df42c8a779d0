# Times gpna's peers. For each line of its input it runs the job, and prints the seconds, or NaN if the package is missing.
# Usage: Rscript peers.R JOB ARGUMENT...
arguments <- commandArgs(TRUE)

report <- function(package, job) {
  installed <- requireNamespace(package, quietly = TRUE)
  if (installed) job(warm = TRUE)
  requests <- file("stdin", "r")
  while (length(readLines(requests, 1)) > 0) {
    cat(if (installed) system.time(job(warm = FALSE))[["elapsed"]] else NaN, "\n", sep = "")
    flush(stdout())
  }
}
glmnet_family <- c(linear = "gaussian", logistic = "binomial", cox = "cox", multinomial = "multinomial")

# The file holds 8-byte numbers by column: the outcome, the events, then the views side by side.
read_workload <- function(file, n) {
  n <- as.integer(n)
  connection <- file(file, "rb")
  on.exit(close(connection))
  y <- readBin(connection, "double", n)
  status <- readBin(connection, "double", n)
  x <- readBin(connection, "double", file.size(file) / 8)
  dim(x) <- c(n, length(x) / n)
  list(x = x, y = y, status = status)
}

read_study <- function(folder) {
  outcome <- read.csv(file.path(folder, "outcome.csv"), row.names = 1)
  views <- lapply(Sys.glob(file.path(folder, "view_*")), function(file) read.csv(file, row.names = 1)[rownames(outcome), ])
  x <- apply(as.matrix(do.call(cbind, views)), 2, function(column) replace(column, is.na(column), mean(column, na.rm = TRUE)))
  list(x = x, outcome = outcome)
}

time_susie <- function(x, y) report("susieR", function(warm) suppressMessages(susieR::susie(if (warm) x[, 1:20] else x, y, coverage = 0.9)))

jobs <- list(
  glmnet = function(file, family, n, size) {
    data <- read_workload(file, n)
    x <- data$x
    y <- if (family == "cox") cbind(time = data$y, status = data$status) else data$y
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
  # susieR has only the linear model, so it gets the events, or the first class against the rest.
  susie_study = function(folder, family) {
    study <- read_study(folder)
    y <- study$outcome$y
    time_susie(study$x, as.numeric(switch(family, linear = y, cox = study$outcome$event, y == y[1])))
  },
  susie = function(file, n) with(read_workload(file, n), time_susie(x, y)),
  cv.glmnet = function(folder, family) {
    study <- read_study(folder)
    x <- study$x
    outcome <- study$outcome
    y <- if (family == "cox") cbind(time = outcome$time, status = outcome$event) else outcome$y
    set.seed(1)
    group <- as.integer(factor(if (is.null(outcome$group)) rownames(outcome) else outcome$group))
    folds <- sample(rep_len(1:5, max(group)))[group]
    report("glmnet", function(warm) {
      glmnet::cv.glmnet(if (warm) x[, 1:5] else x, y, family = glmnet_family[[family]], foldid = folds)
    })
  }
)
invisible(do.call(jobs[[arguments[1]]], as.list(arguments[-1])))
