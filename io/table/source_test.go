package table

import (
	"bytes"
	"context"
	"errors"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

type wrapper func(io.Writer) io.WriteCloser

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (wrap wrapper) apply(content []byte) []byte {
	var out bytes.Buffer
	w := wrap(&out)
	must(w.Write(content))
	must(0, w.Close())
	return out.Bytes()
}

var compressors = map[string]wrapper{
	"gzip": func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) },
	"xz":   func(w io.Writer) io.WriteCloser { return must(xz.WriterConfig{DictCap: 4096}.NewWriter(w)) },
	"zstd": func(w io.Writer) io.WriteCloser { return must(zstd.NewWriter(w)) },
}

func TestCompressionAndEncodingAreToldByContent(t *testing.T) {
	text := []byte(texts[0].text)
	for name, compress := range compressors {
		packed := compress.apply(text)
		requireTable(t, packed, Options{}, "", plainTable)
		requireTable(t, compressors["gzip"].apply(packed), Options{}, "", plainTable)
		requireTable(t, packed[:len(packed)-3], Options{}, "", "error: its "+name+" data is cut off")
	}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			encoded, _, _ := transform.Bytes(unicode.UTF16(order, mark).NewEncoder(), text)
			requireTable(t, encoded, Options{}, "", plainTable)
		}
	}
}

// endless repeats its bytes for ever.
type endless struct {
	content []byte
	at      int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.content[e.at:])
	e.at = (e.at + n) % len(e.content)
	return n, nil
}

func TestEndlessInputIsRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads many megabytes")
	}
	row := []byte(strings.Repeat("1,", 999) + "1\n")
	for want, content := range map[string][]byte{
		"expands to over": compressors["zstd"].apply(bytes.Repeat([]byte("#"+string(row)+"1,2\n"), 500)),
		"memory":          row,
	} {
		raw := &rawReader{ctx: t.Context(), from: &endless{content: content}}
		if _, err := NewReader(Options{Memory: 16 << 20}).read(raw, 0, []string{""}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want an error with %q", err, want)
		}
	}
}

func TestReadingAFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a table.csv")
	content := compressors["gzip"].apply([]byte(texts[0].text))
	must(0, os.WriteFile(path, content, 0o600))
	if file, part := Split(path + ":a:b"); file != path || part != "a:b" {
		t.Errorf("Split gave %q and %q", file, part)
	}
	counted := 0
	file := must(NewReader(Options{Progress: func(_ string, n int) { counted += n }}).Read(t.Context(), path, ""))
	if file.Checksum != crc32.ChecksumIEEE(content) || file.Bytes != int64(len(content)) || counted != len(content) {
		t.Errorf("got %+v after %d bytes of progress", file, counted)
	}
	if format := file.Tables[0].Format; format != "comma-separated text, gzip" {
		t.Errorf("the format is %q", format)
	}
}

func TestCancellingDoesNotWaitForAPipe(t *testing.T) {
	from, to, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer to.Close()
	defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
	os.Stdin = from
	must(to.WriteString("id,a\n"))
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := NewReader(Options{Progress: func(string, int) { cancel() }}).Read(ctx, Stdin, ""); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
