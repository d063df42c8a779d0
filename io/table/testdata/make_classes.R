# Writes R files of many classes, and beside them what R itself makes of each.
# Run it in this folder: Rscript make_classes.R
suppressMessages({
  library(Matrix); library(haven); library(Biobase)
  library(SingleCellExperiment); library(MultiAssayExperiment)
})
set.seed(1)

# Names that R has yet to write out. They are saved before anything looks at them.
numbers <- c(0.1 + 0.2, 1 / 3, 1e5, 100001, 123456.7, 1e-4, 0.00012, 1e15, 1e-300, -2.5e10, 0, 1234567890123, 99999.99999999999,
             Inf, round(rexp(40) * 10^sample(-7:9, 40, TRUE), sample(0:9, 40, TRUE)), rnorm(20) * 10^sample(-20:12, 20, TRUE))
named <- function(x) matrix(seq_along(x), 1, dimnames = list("s", x))
lazy <- list(doubles = named(numbers), integers = named(c(100000L, -7L, 2000000L)), sequence = named(99999:100001))
options(scipen = 20); lazy$fixed <- named(c(1e5, 1e-6, 1e15)); options(scipen = 0)
lazy$frame <- setNames(data.frame(1, 2), c(7157, 1e5))
lazy$wrapped <- .Internal(wrap_meta(named(c(0.5, 2)), 0L, 0L))
saveRDS(lazy, "lazy.rds")
writeLines(sapply(names(lazy), function(n) paste(c(n, colnames(lazy[[n]])), collapse = "|")), "lazy.txt")

rows <- c("s1", "s2", "s3")
nested <- data.frame(a = 1:3, row.names = rows)
nested$g <- data.frame(u = 4:6, v = 7:9)
nested$g$deep <- data.frame(p = 1:3, q = 3:1)
nested$one <- data.frame(only = c(0.5, 1, 2))
nested$singles <- list(1, 2, 3)
nested$ragged <- list(1:2, "a", NULL)
moment <- as.POSIXct("2020-02-28 13:05:00", tz = "UTC") + c(0, 86400.5, NA)
times <- data.frame(ct = moment, clock = hms::hms(c(0, 3661, NA)), span = as.difftime(c(1, 2.5, NA), units = "days"))
times$lt <- as.POSIXlt(moment)
spss <- data.frame(
  status = labelled_spss(c(2, 1, 9), c(control = 2, case = 1, refused = 9), na_values = 9),
  scale = labelled_spss(c(1, 3, -2), c(low = 1, high = 5), na_range = c(-Inf, -1)),
  site = labelled_spss(c("a", "x", "b"), c(Leeds = "a", York = "b"), na_values = "x"),
  stata = labelled(c(0, tagged_na("a"), 1), c(no = 0, yes = 1, skipped = tagged_na("a")))
)
s4 <- DataFrame(run = Rle(factor(c("b", "b", "a"), c("b", "a"))), inner = I(DataFrame(u = 1:3, v = Rle(c(2, 2, 5)))),
                many = IRanges::CharacterList("a", "b", c("c", "d")), row.names = rows)
save(nested, times, spss, s4, file = "columns.RData")

general <- matrix(c(0, 2, 0, 1.5, 0, 0, 0, NA, 0, 0, -3, 4), 3, dimnames = list(rows, letters[1:4]))
square <- matrix(c(4, 1, 0, 1, 5, 2, 0, 2, 6), 3, dimnames = list(rows, rows))
matrices <- list(Diagonal(3), Diagonal(x = 1:3), as(c(2L, 3L, 1L), "pMatrix"), as(list(c(2L, 1L, 2L), 2L), "indMatrix"),
                 sparseMatrix(c(1, 1, 2), c(1, 1, 2), x = c(1, 2, 5), repr = "T"),
                 sparseMatrix(c(1, 1, 2), c(1, 1, 2), x = TRUE, repr = "T"), Matrix(0, 2, 3, sparse = TRUE),
                 new("dtCMatrix", Dim = c(2L, 2L), p = c(0L, 0L, 1L), i = 0L, x = 7, diag = "U"),
                 new("dtrMatrix", Dim = c(2L, 2L), x = c(9, 9, 7, 9), diag = "U"),
                 new("dsyMatrix", Dim = c(2L, 2L), x = c(1, 2, 99, 3), uplo = "L", Dimnames = list(NULL, c("a", "b"))))
for (m in list(Matrix(general), forceSymmetric(square, "U"), forceSymmetric(square, "L"), triu(Matrix(square)), tril(Matrix(square))))
  for (kind in c("dMatrix", "lMatrix", "nMatrix"))
    for (storage in c("CsparseMatrix", "RsparseMatrix", "TsparseMatrix", "unpackedMatrix", if (nrow(m) == ncol(m)) "packedMatrix")) {
      if (kind == "nMatrix") m[is.na(m)] <- 1
      matrices <- c(matrices, as(as(m, kind), storage))
    }
saveRDS(matrices, "matrices.rds")
render <- function(m) {
  m <- as.matrix(m) + 0
  body <- cbind(if (is.null(rownames(m))) "" else rownames(m), ifelse(is.na(m), "", m))
  header <- c("", if (is.null(colnames(m))) rep("", ncol(m)) else colnames(m))
  paste(apply(rbind(header, body), 1, paste, collapse = "|"), collapse = " / ")
}
writeLines(sapply(matrices, render), "matrices.txt")

m <- matrix(1:6, 2, dimnames = list(c("g1", "g2"), rows))
samples <- data.frame(status = c("case", "control", "case"), row.names = rows)
se <- SummarizedExperiment(list(expr = m), colData = samples)
renamed <- SummarizedExperiment(list(expr = matrix(1:6, 2, dimnames = list(c("g2", "g1"), rev(rows)))))
dimnames(renamed) <- dimnames(m)
two <- SummarizedExperiment(list(counts = m, scaled = m / 2), colData = samples)
ranged <- SummarizedExperiment(unname(m), rowRanges = GRanges(c(g1 = "chr1:5-9", g2 = "chr2:7")), colData = samples)
peaks <- ranged; rownames(peaks) <- NULL
grouped <- SummarizedExperiment(unname(m), rowRanges = GRangesList(g1 = GRanges("chr1:5-9"), g2 = GRanges("chr2:7")), colData = samples)
cells <- SingleCellExperiment(list(counts = as(m, "CsparseMatrix")), colData = samples,
                              altExps = list(adt = SummarizedExperiment(list(counts = m * 10))), reducedDims = list(PCA = cbind(PC1 = 1:3)))
old <- se
old@assays <- SummarizedExperiment:::.ShallowSimpleListAssays0(data = SimpleList(expr = unname(m)))
delayed <- SummarizedExperiment(list(expr = DelayedArray::DelayedArray(m)))
pending <- SummarizedExperiment(list(expr = log(DelayedArray::DelayedArray(m))))
deseq <- SummarizedExperiment(list(counts = m, mu = m / 2, cooks = m / 4))
attr(deseq, "class") <- structure("DESeqDataSet", package = "DESeq2")
eset <- ExpressionSet(m, AnnotatedDataFrame(samples))
rna <- se; colnames(rna) <- c("s3", "s1", "s2") # the sampleMap, not the likeness, says whose they are
protein <- matrix(c(7, 8), 1, dimnames = list("p", c("b", "a")))
calls <- matrix("AA", dimnames = list("rs1", "c"))
links <- data.frame(assay = factor(rep(c("rna", "protein", "calls"), 3:1)), primary = c(rows, "s1", "s3", "s1"), colname = c(colnames(rna), "a", "b", "c"))
mae <- MultiAssayExperiment(list(rna = rna, protein = protein, calls = calls), samples, links)
barcodes <- c("TCGA-AA-0001-01A", "TCGA-AA-0001-11A", "TCGA-AA-0002-01A")
tcga <- MultiAssayExperiment(list(rna = `colnames<-`(m, barcodes)), data.frame(age = 1:2, row.names = unique(substr(barcodes, 1, 12))),
                             data.frame(assay = factor("rna"), primary = substr(barcodes, 1, 12), colname = barcodes))
save(se, renamed, two, ranged, peaks, grouped, cells, old, delayed, pending, deseq, eset, mae, tcga, file = "containers.RData", compress = "xz")
saveRDS(mae, "mae.rds")
