# Writes the SPSS, Stata, SAS and PLINK files that the tests read. Run it in this folder: Rscript make.R
# It needs haven and foreign, libreadstat-dev and plink1.9.
library(haven)
plain <- data.frame(id = c("007", "s2", "s\u00e9"), dose = c(-1.5, NA, 1e10), day = as.Date(c("2020-02-29", NA, "1959-12-31")), arm = c(2, 1, 2))
arms <- c(placebo = 1, drug = 2)
long <- paste0(strrep("a", 254), "bcd", strrep("e", 2000))

spss <- plain
spss$arm <- labelled_spss(c(2, 1, 9), c(arms, refused = 9), na_values = 9)
spss$a_long_name <- labelled_spss(c(-7, 0, 99), na_range = c(-Inf, -1), na_values = 99)
spss$site <- labelled_spss(c("a", "zz", "b"), c(north = "a", south = "b"), na_values = "zz")
spss$note <- c(substr(long, 1, 600), "", "x")
spss$seen <- as.POSIXct(c("2020-02-29 13:05:07", NA, NA), tz = "UTC")
write_sav(spss, "bytecode.sav")
write_sav(spss, "plain.sav", compress = "none")
write_sav(spss, "zlib.zsav", compress = "zsav")

stata <- plain
stata$arm <- labelled(c(2, 1, tagged_na("r")), c(arms, refused = tagged_na("r")))
stata$count <- c(-3L, NA, 100000L)
for (version in c(8, 12)) write_dta(stata, paste0("stata", version, ".dta"), version = version)
stata$note <- c(long, "", "x")
for (version in 13:15) write_dta(stata, paste0("stata", version, ".dta"), version = version)
foreign::write.dta(data.frame(count = c(1L, NA), arm = factor(c("b", "a")), id = factor(c("s2", "s1"))), "stata6.dta", version = 6)

sas <- plain
sas$dose[2] <- tagged_na("A")
write_xpt(sas, "version5.xpt", version = 5, name = "trial")
attr(sas$arm, "format.sas") <- "ARMS"
write_sas(sas, "../beside/trial.sas7bdat")
write_sas(plain, "plain.sas7bdat")
names(plain)[2] <- "a_long_name"
write_xpt(plain, "version8.xpt", version = 8)
program <- tempfile()
stopifnot(system2("cc", c("make.c -lreadstat -o", program)) == 0, system2(program) == 0)

set.seed(1)
calls <- matrix(sample(c("A A", "A G", "G G", "0 0"), 7 * 40, TRUE, c(3, 4, 3, 1)), 7)
stem <- tempfile()
writeLines(paste("fam", paste0("s_", 1:7), 0, 0, c(1, 2, 0, 1, 2, 1, 2), c(1, 2, 0, -9, 2, 1, 1), apply(calls, 1, paste, collapse = " ")), paste0(stem, ".ped"))
writeLines(paste(1, paste0("rs", 1:40), 0, 1:40), paste0(stem, ".map"))
for (job in c("--make-bed", "--recode A", "--recode A-transpose")) system2("plink1.9", c("--file", stem, job, "--allow-no-sex --silent --out", stem))
file.copy(paste0(stem, c(".bed", ".bim", ".fam", ".raw", ".traw")), paste0("../beside/snps", c(".bed", ".bim", ".fam", ".raw", ".traw")), overwrite = TRUE)
