// Package parquetfile turns a Parquet file into a frame.
package parquetfile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/gpna/gpna/io/table/internal/frame"
	"github.com/gpna/gpna/io/words"
)

// Is tells whether a file starts as a Parquet file does. Text may start with PAR1 too: it is a gene.
func Is(start []byte) bool {
	return len(start) > 4 && bytes.HasPrefix(start, []byte("PAR1")) && (start[4] == 0x15 || bytes.IndexByte(start, 0) >= 0 && start[4] < ' ' && start[4] != '\t')
}

// guard turns the library's panics on malformed files into errors.
func guard(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
}

// Parse reads a file's schema. Values are decoded a column at a time, as they
// are asked for. fits tells whether there is room for that many bytes.
func Parse(content []byte, fits func(bytes int64) error) (result *frame.Frame, err error) {
	defer guard(&err)
	// The library would allocate whatever length the last bytes give.
	c := frame.Cursor{Data: content}
	if c.Slice(content, 0, c.UintAt(content, len(content)-8, 4)); c.Err != nil || !bytes.HasSuffix(content, []byte("PAR1")) {
		return nil, errors.New("its footer is missing")
	}
	file, err := parquet.OpenFile(bytes.NewReader(content), int64(len(content)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	result = &frame.Frame{Format: "Parquet"}
	for _, group := range file.Metadata().RowGroups {
		if result.Rows += int(group.NumRows); group.NumRows < 0 || result.Rows < 0 {
			return nil, errors.New("its count of rows is wrong")
		}
		for _, chunk := range group.Columns {
			if err := fits(chunk.MetaData.TotalUncompressedSize); err != nil {
				return nil, err
			}
		}
	}
	var lists []string
	eachLeaf(file.Root(), func(leaf *parquet.Column) {
		if leaf.MaxRepetitionLevel() > 0 {
			lists = append(lists, leaf.Path()[0])
			return
		}
		read := func(dst []frame.Value) error { return readColumn(dst, file, leaf) }
		result.Columns = append(result.Columns, frame.Column{Name: strings.Join(leaf.Path(), "."), Read: read})
	})
	if lists = slices.Compact(lists); lists != nil {
		result.Warnings = []string{fmt.Sprintf("left out %s of lists: %s", words.Count(len(lists), "column"), words.Some(lists))}
	}
	leadWithIndex(result.Columns, file)
	return result, nil
}

func eachLeaf(parent *parquet.Column, visit func(*parquet.Column)) {
	for _, child := range parent.Columns() {
		if child.Leaf() {
			visit(child)
		}
		eachLeaf(child, visit)
	}
}

// leadWithIndex puts pandas's index, which it stores last, where it would be in a CSV file.
func leadWithIndex(columns []frame.Column, file *parquet.File) {
	var pandas struct {
		Index []any `json:"index_columns"`
	}
	text, _ := file.Lookup("pandas")
	_ = json.Unmarshal([]byte(text), &pandas) // other writers leave no such note
	const unnamed = "__index_level_"
	rank := func(c frame.Column) int {
		if strings.HasPrefix(c.Name, unnamed) || slices.Contains(pandas.Index, any(c.Name)) {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(columns, func(a, b frame.Column) int { return cmp.Compare(rank(a), rank(b)) })
	for k := range columns {
		if strings.HasPrefix(columns[k].Name, unnamed) {
			columns[k].Name = ""
		}
	}
}

func readColumn(dst []frame.Value, file *parquet.File, leaf *parquet.Column) (err error) {
	defer guard(&err)
	for _, group := range file.RowGroups() {
		if err := readChunk(dst[:group.NumRows()], group.ColumnChunks()[leaf.Index()], converter(leaf.Type())); err != nil {
			return err
		}
		dst = dst[group.NumRows():]
	}
	return nil
}

var errValueCount = errors.New("a column has the wrong number of values")

func readChunk(dst []frame.Value, chunk parquet.ColumnChunk, convert func(parquet.Value) frame.Value) error {
	pages := chunk.Pages()
	defer pages.Close()
	buffer := make([]parquet.Value, min(len(dst)+1, 256))
	for len(dst) > 0 {
		page, err := pages.ReadPage()
		if err != nil {
			return err
		}
		for values, n := page.Values(), 0; err == nil; dst = dst[n:] {
			if n, err = values.ReadValues(buffer); n > len(dst) || n == 0 && err == nil {
				return errValueCount
			}
			for i, value := range buffer[:n] {
				if dst[i] = frame.Missing; !value.IsNull() {
					dst[i] = convert(value)
				}
			}
		}
		if parquet.Release(page); err != io.EOF {
			return err
		}
	}
	return nil
}
