# Scores samples with a model from gpna, in base R.
#
#   Rscript score.R      writes scores.csv for the samples of this folder
#   source("score.R")    defines gpna_score(), for new samples
#
# view1.csv, view2.csv …  each view as it was analysed, after any transform and batch correction.
#                         Rows are in one order in every file, and empty where a sample lacks the view
# outcome.csv             the outcome, the covariates and the table's other columns
# effects.csv             one row for each term, with the effect that predicts
# samples.csv             each sample's fold, held-out score and residual, and principal
#                         components: pc2_1 is the second of view 1, standardised
#
# In these files, text that a spreadsheet would run as a formula begins with an apostrophe.

# A value beyond low or high counts as that limit, and a missing one as the mean.
# The slope is for one unit, in the view's own score, and has an entry for each of several classes.
# In a training batch, a value first becomes value * factor + shift.
feature <- function(name, column, mean, low, high, slope, factor = NULL, shift = NULL) as.list(environment())

{{.}}
# gpna_score returns the combined score of each sample, without any offset: a vector, or a
# matrix with a column for each of several classes.
#
#   views        a list with a matrix or data frame for each view, or NULL for one that was not
#                measured. Rows are the same samples in each, and columns are found by name
#   covariates   a data frame of the same rows, if the model has covariates or batches
#   transformed  TRUE if the views are transformed and corrected already, as those of this folder are.
#                Otherwise give all of a view's features, as logcpm and clr depend on them all
gpna_score <- function(views, covariates = NULL, transformed = FALSE) {
  if (!is.list(views) || is.data.frame(views) || length(views) != length(gpna_model$views)) {
    stop("give a list of ", length(gpna_model$views), " views, with NULL for any that was not measured")
  }
  n <- unique(unlist(lapply(c(views, list(covariates)), nrow)))
  if (length(n) != 1) stop("the views and the covariates must have the same rows")
  coded <- code_covariates(covariates, n)
  if (!transformed) views <- Map(prepare_view, gpna_model$views, views, list(covariates))
  for (x in views[gpna_model$lacks]) coded <- cbind(coded, if (is.null(x)) 1 else rowSums(!is.na(x)) == 0)
  scores <- Map(score_view, gpna_model$views, views, list(coded))
  score <- blend(scores, n)
  dimnames(score) <- list(rownames(Find(Negate(is.null), views)), gpna_model$classes)
  if (is.null(gpna_model$classes)) score[, 1] else score
}

# A text covariate gets a 0/1 column for each level but its first.
code_covariates <- function(covariates, n) {
  coded <- matrix(0, n, 0)
  for (covariate in gpna_model$covariates) {
    if (!covariate$name %in% colnames(covariates)) stop("the covariates lack ", covariate$name)
    x <- as.data.frame(covariates)[[covariate$name]]
    if (is.null(covariate$levels)) {
      coded <- cbind(coded, if (is.numeric(x)) x else as.numeric(as.character(x)))
      next
    }
    level <- match(as.character(x), covariate$levels)
    level[is.na(level)] <- match(sub("^'", "", x), covariate$levels)[is.na(level)]
    unseen <- is.na(level) & !is.na(x)
    if (any(unseen)) stop("the model has not seen ", x[unseen][1], " in ", covariate$name)
    coded <- cbind(coded, outer(level, seq_along(covariate$levels)[-1], "=="))
  }
  coded
}

find_columns <- function(view, x, names) {
  columns <- match(names, colnames(x))
  if (anyNA(columns)) stop(view$name, " lacks ", paste(head(names[is.na(columns)]), collapse = ", "))
  columns
}

names_of <- function(terms) vapply(terms, function(term) term$name, "")

# prepare_view transforms a view as in training, and corrects the samples of training's own batches.
prepare_view <- function(view, x, covariates) {
  if (is.null(x)) return(NULL)
  x <- as.matrix(x)
  if (!is.numeric(x) && !all(is.na(x))) stop(view$name, " must hold only numbers: make any IDs its row names")
  if (view$transform != "") x <- transform_view(view, x)
  if (gpna_model$batch %in% colnames(covariates)) {
    batch <- match(as.character(as.data.frame(covariates)[[gpna_model$batch]]), gpna_model$batches)
    known <- !is.na(batch)
    for (f in view$features) {
      j <- find_columns(view, x, f$name)
      x[known, j] <- x[known, j] * f$factor[batch[known]] + f$shift[batch[known]]
    }
  }
  x
}

transform_view <- function(view, x) {
  if (!is.null(view$composition)) x <- x[, find_columns(view, x, view$composition), drop = FALSE]
  if (any(x < 0, na.rm = TRUE)) stop(view$transform, " is for counts, which cannot be negative")
  total <- rowSums(x, na.rm = TRUE)
  switch(view$transform,
    log2 = log2(1 + x),
    logcpm = log2(1 + x * ifelse(total > 0, 1e6 / total, 1)),
    clr = { # a zero counts as half of the sample's least positive value
      logs <- log(pmax(x, apply(x, 1, function(row) min(row[row > 0], Inf, na.rm = TRUE)) / 2))
      logs - rowMeans(logs, na.rm = TRUE)
    },
    stop("transform the view by ", view$transform, " first, and set transformed = TRUE"))
}

# score_view gives NA to a sample that has no value in the view.
score_view <- function(view, x, coded) {
  score <- matrix(view$intercept, nrow(coded), length(view$intercept), byrow = TRUE)
  if (is.null(x) || !view$used) return(score * NA)
  score <- score + coded %*% matrix(view$covariates, ncol(coded), ncol(score), byrow = TRUE)
  columns <- find_columns(view, x, names_of(view$features))
  for (k in seq_along(columns)) {
    f <- view$features[[k]]
    value <- x[, columns[k], drop = TRUE]
    score <- score + outer(ifelse(is.na(value), f$mean, pmin(pmax(value, f$low), f$high)), f$slope)
  }
  score[rowSums(!is.na(x)) == 0, ] <- NA
  score
}

# With every view, the score is the intercept plus each view's weight times its score. A sample
# that lacks views gets the weighted mean of the rest, moved towards that scale in step with their number.
blend <- function(scores, n) {
  weights <- vapply(gpna_model$views, function(view) view$weight, 0)
  combined <- matrix(NA_real_, n, length(gpna_model$intercept))
  for (class in seq_len(ncol(combined))) {
    each <- matrix(unlist(lapply(scores, function(score) score[, class])), n)
    has <- !is.na(each)
    present <- drop(has %*% (weights != 0))
    total <- drop(replace(each, !has, 0) %*% weights)
    share <- (present - 1) / (sum(weights != 0) - 1)
    intercept <- gpna_model$intercept[class]
    partial <- share * intercept + (1 + share * (sum(weights) - 1)) * total / drop(has %*% weights)
    combined[, class] <- ifelse(present == sum(weights != 0), intercept + total,
      ifelse(present > 0, partial, rowMeans(each, na.rm = TRUE)))
  }
  combined
}

# read_columns reads only the given columns, which is quick however wide the file is.
read_columns <- function(path, columns, type) {
  what <- vector("list", max(columns))
  what[columns] <- list(type)
  scan(path, what, sep = ",", quote = "\"", skip = 1, na.strings = "", flush = TRUE,
    encoding = "UTF-8", quiet = TRUE)[columns]
}

score_folder <- function(folder) {
  samples <- read_columns(file.path(folder, "outcome.csv"), 1, "")[[1]]
  read_terms <- function(file, terms, type) {
    if (length(terms) == 0) return(NULL)
    values <- read_columns(file.path(folder, file), vapply(terms, function(term) term$column, 0), type)
    matrix(unlist(values), ncol = length(terms), dimnames = list(NULL, names_of(terms)))
  }
  views <- lapply(gpna_model$views, function(view) {
    unread <- replace(numeric(length(samples)), view$lacking, NA) # stands for the other features
    cbind(read_terms(view$file, view$features, 0), unread)
  })
  covariates <- read_terms("outcome.csv", gpna_model$covariates, "")
  score <- as.matrix(gpna_score(views, covariates, transformed = TRUE))
  header <- "score"
  if (!is.null(gpna_model$classes)) {
    odds <- exp(score - apply(score, 1, max))
    score <- cbind(score, odds / rowSums(odds))
    header <- c(paste0("score_", gpna_model$classes), paste0("p_", gpna_model$classes))
  }
  quoted <- function(text) ifelse(grepl("[\",]", text), paste0("\"", gsub("\"", "\"\"", text), "\""), text)
  cells <- matrix(ifelse(is.na(score), "", sprintf("%.17g", score)), nrow(score))
  rows <- rbind(quoted(c("sample", header)), cbind(quoted(samples), cells))
  writeLines(apply(rows, 1, paste, collapse = ","), file.path(folder, "scores.csv"), useBytes = TRUE)
}

if (sys.nframe() == 0) {
  script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
  score_folder(if (length(script) == 1) dirname(gsub("~+~", " ", script, fixed = TRUE)) else ".")
}
