package table

import (
	"bytes"
	"errors"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table/internal/frame"
)

const saveAsText = "save the table as CSV or tab-separated text"

// foreignFormats are files that users may well offer, and that are not read.
var foreignFormats = []struct {
	offset                  int
	signature, what, advice string
}{
	{0, "\xd0\xcf\x11\xe0", "an old or password-protected Excel file", "save it as .xlsx without a password, or as CSV"},
	{0, "\x89HDF", "an HDF5 file (.h5, .h5ad, .gctx or .loom)", saveAsText},
	{0, "ARROW1\x00", "an Arrow or Feather file", saveAsText},
	{0, "\x93NUMPY", "a NumPy file", saveAsText},
	{0, "MATLAB 5.0", "a MATLAB file", saveAsText},
	{12, "\xc2\xea\x81\x63", "a SAS catalog of formats", "give the data set beside it"},
	{0, "**COMPRESSED**", "a SAS CPORT file", "restore it with PROC CIMPORT, and give the .sas7bdat file"},
	{40, "ASCII SPSS PORT FILE", "an SPSS portable file", "save it as .sav"},
	{0, "\x5b\xc6\xd3\xf2", "an SPSS file in EBCDIC", "save it again in a Unicode or Windows encoding"},
	{0, "\x6c\x1b", "a PLINK 2 .pgen file", "convert it with plink2 --pfile NAME --make-bed"},
	{0, "%PDF-", "a PDF file", saveAsText},
	{0, "BCF\x02", "a BCF file", "convert it with bcftools view FILE -Oz -o FILE.vcf.gz"},
	{8, "ENCRYPTEDSAV", "an encrypted SPSS file", "save it without a password"},
	{0, "%%MatrixMarket", "a Matrix Market file", saveAsText},
	{0, "^DATABASE", "a GEO SOFT file", "download the series matrix instead"},
	{0, "^SERIES", "a GEO SOFT file", "download the series matrix instead"},
	{0, "version https://git-lfs", "a Git LFS pointer", "fetch the data with git lfs pull"},
	{257, "ustar\x00", "a tar archive", "unpack it, and give the table inside"},
	{257, "ustar  \x00", "a tar archive", "unpack it, and give the table inside"},
}

var (
	markup = pattern.New(`(?i)^\s*<(!doctype|html|\?xml|table)`)
	json   = pattern.New(`^\s*(\[\s*)?\{\s*"[^"]*"\s*:`)
)

// refuseForeign names a file that is not delimited text, from its first bytes.
func refuseForeign(start []byte) error {
	for _, format := range foreignFormats {
		if len(start) > format.offset && bytes.HasPrefix(start[format.offset:], []byte(format.signature)) {
			return frame.Unsupported{What: format.what, Advice: format.advice}
		}
	}
	controls := 0
	for _, b := range start {
		if b < '\t' || b > '\r' && b < ' ' && b != '\x1b' {
			controls++
		}
	}
	switch {
	case markup.Regexp().Match(start):
		return errors.New("it is a web page or XML, not a table; if a download failed, try it again")
	case json.Regexp().Match(start):
		return errors.New("it is JSON, not a table; " + saveAsText)
	case controls > 8+len(start)/32:
		return errors.New("it is binary data of a kind that gpna does not read; " + saveAsText)
	}
	return nil
}
