# Writes the R files that the tests read. Run it in this folder: Rscript make.R
m <- matrix(c(1.5, NA, -3, 4, Inf, 6), 3, dimnames = list(c("s1", "s2", "s\u00e9"), c("a", "b")))
frame <- data.frame(
  count = 1:3, half = c(0.5, 1.5, NaN), flag = c(TRUE, NA, FALSE), note = c("it's \"x\"?", NA, "a b"),
  arm = factor(c("placebo", "drug", NA), levels = c("placebo", "drug")), day = as.Date("2020-02-28") + 0:2,
  sorted = sort(c(3, 1, 2)), digits = as.character(4:6)
)
frame$surv <- cbind(time = c(7, 8, 9), status = c(1, 0, 1))
named <- c(s1 = 2, s2 = 4)
nested <- list(inner = list(m = m, other = named), size = 3)
place <- new.env()
place$m <- m
place$self <- place
Holder <- setClass("Holder", representation(assay = "matrix", note = "character"))
s4 <- Holder(assay = m, note = "x")
code <- compiler::cmpfun(function(x, ...) {
  for (i in seq_along(x)) if (x[i] > 1) x[i] <- switch(i, stats::sd(x), function(y) y)
  x
})
rest <- list(y ~ x, sum, `if`, 1i, as.raw(1:3), expression(a + 1), asNamespace("stats"), NULL)
cube <- array(1:8, c(2, 2, 2))
all <- c("code", "rest", "m", "frame", "named", "nested", "place", "s4", "cube")

save(list = all, file = "version3.RData", compress = "xz")
save(list = all, file = "version2.RData", version = 2, compress = "bzip2")
save(list = all, file = "ascii.RData", ascii = TRUE, compress = "gzip")
saveRDS(frame, "frame.rds", compress = FALSE)
writeBin(serialize(m, NULL, xdr = FALSE), "native.rds")
saveRDS(1:2e9, "sequence.rds", compress = FALSE)
