// Package parquetfile turns a Parquet file into a frame.
package parquetfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/gpna/gpna/io/table/internal/frame"
	"github.com/gpna/gpna/io/words"
)

// Is tells whether a file starts as a Parquet file does. Text may start with PAR1 too: it is a gene.
func Is(start []byte) bool {
	if len(start) < 8 || !bytes.HasPrefix(start, []byte("PAR1")) && !bytes.HasPrefix(start, []byte("PARE")) {
		return false
	}
	encrypted := start[6] == 0 && start[7] == 0 // such a page starts with its length
	return encrypted || start[4] == 0x15 || bytes.IndexByte(start, 0) >= 0 && start[4] < ' ' && start[4] != '\t'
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
	file, err := open(content)
	if err != nil {
		return nil, err
	}
	result = &frame.Frame{Format: "Parquet"}
	for _, group := range file.Metadata().RowGroups {
		if result.Rows += int(group.NumRows); group.NumRows < 0 || result.Rows < 0 {
			return nil, errors.New("its count of rows is wrong")
		}
		for _, chunk := range group.Columns {
			if err := cmp.Or(checkCodec(chunk.MetaData.Codec), fits(chunk.MetaData.TotalUncompressedSize)); err != nil {
				return nil, err
			}
		}
	}
	var lists []string
	leaves := slices.DeleteFunc(slices.Clone(file.Metadata().Schema[1:]), func(e format.SchemaElement) bool { return !e.Type.Valid })
	eachLeaf(file.Root(), func(leaf *parquet.Column) {
		if leaf.MaxRepetitionLevel() > 0 {
			lists = append(lists, leaf.Path()[0])
			return
		}
		convert := converter(leaf.Type())
		// The library gives this type no name of its own.
		if _, isHalf := leaves[leaf.Index()].LogicalType.Value.(*format.Float16Type); isHalf {
			convert = half
		}
		read := func(dst []frame.Value) error { return readColumn(dst, file, leaf, convert) }
		result.Columns = append(result.Columns, frame.Column{Name: strings.Join(leaf.Path(), "."), Read: read})
	})
	if lists = slices.Compact(lists); lists != nil {
		result.Warnings = []string{fmt.Sprintf("left out %s of lists: %s", words.Count(len(lists), "column"), words.Some(lists))}
	}
	note, _ := file.Lookup("pandas")
	leadWithIndex(result, note)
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

func readColumn(dst []frame.Value, file *parquet.File, leaf *parquet.Column, convert func(parquet.Value) frame.Value) (err error) {
	defer guard(&err)
	for _, group := range file.RowGroups() {
		if err := readChunk(dst[:group.NumRows()], group.ColumnChunks()[leaf.Index()], convert); err != nil {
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
