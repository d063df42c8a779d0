# Writes the R files of this folder: Rscript make.R
suppressMessages({library(haven); library(MultiAssayExperiment)})
id <- paste0("s", 1:4)

saveRDS(data.frame(
  id,
  status = labelled(c(2, 1, 1, 2), c(case = 1, control = 2)),
  time = c(5, 0, 2, 7),
  event = labelled(c(1, 2, 2, 1), c(dead = 1, alive = 2)),
  site = labelled(c(30, 10, 30, 10), c(west = 10, east = 30)),
  grade = labelled(c(1, 2, 3, 1), c(mild = 1, moderate = 2, severe = 3)),
  pain = labelled(c(0, 3, 10, 4), c(none = 0, worst = 10))
), "labelled.rds")

assay <- function(values, features, samples) matrix(values, length(features), byrow = TRUE, dimnames = list(features, samples))
saveRDS(MultiAssayExperiment(
  list(
    rna = assay(c(1.5, 2.5, 3.5, 4.5, 2, 1, 7, 3), c("a", "b"), id),
    snp = assay(c(10, 20, 30, 40), "g", id),
    protein = assay(c(7, 3, 1), "p", id[c(4, 2, 1)])
  ),
  data.frame(y = c(0, 1, 1, 0), age = c(30, 41, 52, 63), row.names = id)
), "study.rds")
