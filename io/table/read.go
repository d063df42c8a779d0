package table

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/table/internal/memory"
	"github.com/gpna/gpna/io/table/internal/rdata"
	"github.com/gpna/gpna/io/table/internal/sas"
)

// Stdin is the path of standard input.
const Stdin = "-"

// Split parts FILE:PART. A file whose own name has a colon stays whole.
func Split(path string) (file, part string) {
	for end := len(path); end > 0; end = strings.LastIndexByte(path[:end], ':') {
		if info, err := os.Stat(path[:end]); path[:end] == Stdin || err == nil && (end == len(path) || !info.IsDir()) {
			return path[:end], path[min(end+1, len(path)):]
		}
	}
	return path, ""
}

// Options adjusts how files are read. The zero value suits most.
type Options struct {
	// Decimal is '.' or ',', or 0 to tell from each file.
	Decimal byte
	// TextColumns names further columns whose exact spelling matters, as that of IDs does.
	TextColumns []string
	// Memory is the most bytes that all the tables may take. 0 asks the system.
	Memory int64
	// FS, if set, holds the files in place of the system. It suits only formats of one file.
	FS fs.FS
	// Progress, if set, is told of each run of bytes read. Files that are read at
	// the same time call it at the same time.
	Progress func(path string, bytes int)
}

// Reader reads files within one allowance of memory. Goroutines may share it.
type Reader struct {
	options Options
	budget  *memory.Budget
	study   *studyRequest // set by ReadStudy
}

// AvailableMemory returns the bytes that tables may take on this machine.
func AvailableMemory() int64 { return memory.Available() }

// NewReader returns a Reader.
func NewReader(o Options) *Reader {
	if o.Memory == 0 {
		o.Memory = memory.Available()
	}
	return &Reader{options: o, budget: memory.NewBudget(o.Memory)}
}

// File is what was read from one file.
type File struct {
	// Tables has one table for each part. Parts that name the same thing share it.
	Tables []*Table
	// Parts, from ReadStudy, names each table as FILE:PART would.
	Parts []string
	// Bytes and Checksum (IEEE CRC-32) are of the file as it is stored.
	Bytes    int64
	Checksum uint32
}

// Read reads a file once, and tells its format from its content. Each part
// names a sheet, an R object or a SAS data set; "" means the only table that there is.
func (r *Reader) Read(ctx context.Context, path string, parts ...string) (*File, error) {
	type result struct {
		file *File
		err  error
	}
	// A pipe can block for ever, so cancelling must not wait for it.
	done := make(chan result, 1)
	go func() {
		file, err := r.open(ctx, path, parts)
		done <- result{file, err}
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case got := <-done:
		if pathErr, ok := errors.AsType[*fs.PathError](got.err); ok {
			got.err = pathErr.Err
		}
		if got.err != nil {
			return nil, fmt.Errorf("%s: %w", Clean(path), got.err)
		}
		return got.file, nil
	}
}

func (r *Reader) open(ctx context.Context, path string, parts []string) (*File, error) {
	var file fs.File = os.Stdin
	if path != Stdin {
		var err error
		if r.options.FS != nil {
			file, err = r.options.FS.Open(path)
		} else {
			file, err = os.Open(path)
		}
		if err != nil {
			return nil, err
		}
		defer file.Close()
	}
	raw := &rawReader{ctx: ctx, path: path, from: file}
	if r.options.Progress != nil {
		raw.progress = func(bytes int) { r.options.Progress(path, bytes) }
	}
	var size int64
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return r.readFolder(raw, parts)
	} else if err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	return r.read(raw, size, parts)
}

func (r *Reader) read(raw *rawReader, size int64, parts []string) (*File, error) {
	s := &source{Reader: bufio.NewReader(raw), raw: raw, size: size}
	defer s.close()
	if err := s.decompress(r.budget); err != nil {
		return nil, err
	}
	tables, err := r.readFormat(s, parts)
	if err != nil {
		return nil, err
	}
	// Compressed data is verified only at its end.
	if _, err := io.Copy(io.Discard, s); err != nil {
		return nil, err
	}
	for k, t := range tables {
		if slices.Index(tables, t) == k {
			t.Format = strings.Join(append([]string{t.Format}, s.layers...), ", ")
			warnOfDates(t)
		}
	}
	return &File{Tables: tables, Bytes: raw.count.Load(), Checksum: raw.checksum}, nil
}

func (r *Reader) readFormat(s *source, parts []string) ([]*Table, error) {
	switch start := s.signature(); {
	case rdata.Is(start):
		return r.readR(s, parts)
	case r.study != nil:
		return nil, ErrNoStudy
	case bytes.HasPrefix(start, []byte("PK\x03\x04")):
		return r.readWorkbook(s, parts)
	case sas.IsTransport(start):
		return r.readTransport(s, parts)
	}
	kind, read := r.chooseReader(s)
	if part := slices.Max(parts); part != "" && kind != "" {
		return nil, fmt.Errorf("it is %s, and has no part %q; only Excel, R and SAS transport files have parts", kind, part)
	}
	t, err := read(s)
	return slices.Repeat([]*Table{t}, len(parts)), err
}

// chooseReader returns the kind and the reader of a file that holds one table.
// If gpna does not read its kind, that is empty, and the reader says so.
func (r *Reader) chooseReader(s *source) (kind string, read func(*source) (*Table, error)) {
	if isBed(s.signature()) {
		return "PLINK data", r.readBed
	}
	for _, format := range typedFormats {
		if format.is(s.signature()) {
			return format.name + " data", func(s *source) (*Table, error) { return r.readTyped(s, format) }
		}
	}
	s.decode()
	if err := refuseForeign(s.signature()); err != nil {
		return "", func(*source) (*Table, error) { return nil, err }
	}
	return "text", func(s *source) (*Table, error) {
		_, ending := s.name()
		return r.readText(s.raw.ctx, s, textOrigin{size: s.size, ending: ending})
	}
}

// readBeside returns the content of a file that goes with the source's own, and
// may be compressed. It is charged to the budget until the source is closed.
func (r *Reader) readBeside(s *source, path string) ([]byte, error) {
	file, err := os.Open(path)
	for _, ending := range []string{".gz", ".zst", ".xz", ".bz2"} {
		if errors.Is(err, fs.ErrNotExist) {
			file, err = os.Open(path + ending)
		}
	}
	if err != nil {
		return nil, errors.Unwrap(err) // without the path
	}
	defer file.Close()
	raw := &rawReader{ctx: s.raw.ctx, from: file}
	beside := &source{Reader: bufio.NewReader(raw), raw: raw}
	if info, err := file.Stat(); err == nil {
		beside.size = info.Size()
	}
	s.closers = append(s.closers, beside.close)
	if err := beside.decompress(r.budget); err != nil {
		return nil, err
	}
	return beside.readAll(r.budget)
}
