package table

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// bgzip writes a block for each line, and then an empty one.
func bgzip(text []byte) (packed []byte) {
	for line := range bytes.Lines(text) {
		packed = append(packed, wrapper(func(w io.Writer) io.WriteCloser {
			block := gzip.NewWriter(w)
			block.Extra, block.ModTime = []byte("BC\x02\x00\x00\x00"), block.ModTime.AddDate(1969, 0, 0)
			return block
		}).apply(line)...)
	}
	return append(packed, "\x1f\x8b\x08\x04\x00\x00\x00\x00\x00\xff\x06\x00BC\x02\x00\x1b\x00\x03\x00\x00\x00\x00\x00\x00\x00\x00\x00"...)
}

// requireNoPartPasses cuts a file at many places. Each part must be refused, get a warning or give the whole table.
func requireNoPartPasses(t *testing.T, content []byte, part string) {
	t.Helper()
	whole, err := readBytes(t, content, Options{}, part)
	if err != nil {
		t.Fatal(err)
	}
	// With less than its signature, a file is a scrap of text that has no rows.
	const signature, ends = 6, 40
	for end := signature; end < len(content); end++ {
		if end > ends && end < len(content)-ends && end%80 != 0 && end%(len(content)/100|1) != 0 {
			continue
		}
		if got, err := readBytes(t, content[:end], Options{}, part); err == nil && got.Len(Rows) > 1 && got.Warnings == nil && render(got) != render(whole) {
			t.Fatalf("%d of its %d bytes passed for a table of %d rows", end, len(content), got.Len(Rows))
		}
	}
}

func TestNoPartOfAFileIsTakenForTheWhole(t *testing.T) {
	text := largeText(30, 4)
	files := map[string][]byte{
		"bgzip": bgzip(text),
		"xz in blocks": wrapper(func(w io.Writer) io.WriteCloser {
			return must(xz.WriterConfig{BlockSize: 200, DictCap: 4096}.NewWriter(w))
		}).apply(text),
		"Excel": workbook(sheetWith(`<c><v>1</v></c>`, ""), ""),
		"GEO":   []byte(series + "\"p\"\t1\t2\n\"q\"\t3\t4\n" + seriesEnd + "\n"),
		"GCT":   []byte("#1.2\n2\t2\nName\tDescription\ts1\ts2\ng\tx\t1\t2\nh\ty\t3\t4\n"),
	}
	for name, compress := range compressors {
		files[name] = compress.apply(text)
	}
	for _, path := range must(filepath.Glob("testdata/binary/*")) {
		if !strings.HasPrefix(filepath.Base(path), "make.") {
			files[path] = must(os.ReadFile(path))
		}
	}
	for name, content := range files {
		t.Run(name, func(t *testing.T) { requireNoPartPasses(t, content, "") })
	}
}

func TestCutCompressionIsRefusedEvenAfterTheLastRow(t *testing.T) {
	for name, compress := range compressors {
		packed := compress.apply([]byte(texts[0].text))
		for end := 6; end < len(packed); end++ {
			requireTable(t, packed[:end], Options{}, "", "error: its "+name+" data is cut off")
		}
	}
}

// zstdAsking2GB compresses text as zstd --long=31 does when it reads a pipe.
func zstdAsking2GB(text []byte) []byte {
	packed := wrapper(func(w io.Writer) io.WriteCloser {
		return must(zstd.NewWriter(w, zstd.WithSingleSegment(false), zstd.WithEncoderLevel(zstd.SpeedBetterCompression)))
	}).apply(text)
	packed[5] = (31 - 10) << 3
	return packed
}

func TestLargeWindowsNeedNoMoreMemoryThanTheData(t *testing.T) {
	text := []byte(texts[0].text)
	requireTable(t, zstdAsking2GB(text), Options{}, "", plainTable)

	packed := compressors["xz"].apply(text)
	header := packed[12:24]
	header[4] = 40 // 4 GB
	binary.LittleEndian.PutUint32(header[8:], crc32.ChecksumIEEE(header[:8]))
	requireTable(t, packed, Options{}, "", plainTable)
	requireTable(t, slices.Concat(packed, make([]byte, 8), compressors["xz"].apply([]byte("s3,0,0\n"))), Options{}, "", plainTable+" / s3|0|0")
}

func TestAWindowThatCannotFitIsRefusedForMemory(t *testing.T) {
	var comments []byte
	for k := uint32(0); len(comments) < 3<<19; k++ {
		comments = fmt.Appendf(comments, "# %x%x\n", crc32.ChecksumIEEE(fmt.Append(nil, k)), k*2654435761)
	}
	packed := zstdAsking2GB(slices.Concat(comments, comments, []byte(texts[0].text)))
	requireTable(t, packed, Options{}, "", plainTable)
	requireTable(t, packed, Options{Memory: 4 << 20}, "", "error: memory that is free")
}

func FuzzCompressed(f *testing.F) {
	for _, compress := range compressors {
		f.Add(compress.apply([]byte(texts[0].text)))
	}
	f.Add(bgzip([]byte(texts[0].text)))
	fuzzFiles(f)
}
