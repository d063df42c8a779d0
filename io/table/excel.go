package table

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/table/internal/xlsx"
)

// readWorkbook reads sheets of an Excel file. Each goes through the text
// reader, so that titles and headers are found in the same way.
func (r *Reader) readWorkbook(s *source, parts []string) (tables []*Table, err error) {
	data, err := s.readAll(r.budget)
	if err != nil {
		return nil, err
	}
	book, err := r.openWorkbook(data)
	if err != nil {
		return nil, err
	}
	read := map[int]*Table{}
	for _, part := range parts {
		k, err := chooseSheet(book, part)
		if err != nil {
			return nil, err
		}
		if read[k] == nil {
			if read[k], err = r.readSheet(s.raw.ctx, book, k); err != nil {
				return nil, fmt.Errorf("sheet %s: %w", Clean(book.Sheets[k]), err)
			}
		}
		tables = append(tables, read[k])
	}
	return tables, nil
}

// openWorkbook refuses other zip files, and any that are too large, without unzipping them.
func (r *Reader) openWorkbook(data []byte) (*xlsx.Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged("zip", err)
	}
	var size, shared uint64
	for _, file := range archive.File {
		if size += min(file.UncompressedSize64, maxWorkbook); !strings.Contains(file.Name, "worksheets/") {
			shared += min(file.UncompressedSize64, maxWorkbook)
		}
	}
	switch {
	case size >= maxWorkbook:
		return nil, fmt.Errorf("it unzips to more than the limit of %d GB; save the sheet as CSV", maxWorkbook>>30)
	case size > freeExpansion && size > maxExpansion*uint64(len(data)):
		return nil, errExpansion
	}
	// Sheets are streamed, and the other parts may be held.
	if err := r.budget.Fits(2 * int64(shared)); err != nil {
		return nil, err
	}
	book, err := xlsx.Open(archive)
	if err != nil && err != xlsx.ErrNoWorkbook {
		return nil, damaged("Excel", err)
	}
	return book, err
}

// chooseSheet finds the sheet that part names, or else the only one that holds a table.
func chooseSheet(book *xlsx.Workbook, part string) (int, error) {
	list := Clean(strings.Join(book.Sheets, ", "))
	if len(book.Sheets) == 0 {
		return 0, errors.New("the workbook has no sheets")
	}
	if part != "" {
		if k := slices.IndexFunc(book.Sheets, func(sheet string) bool { return strings.EqualFold(Clean(sheet), Clean(part)) }); k >= 0 {
			return k, nil
		}
		return 0, fmt.Errorf("it has no sheet %q; its sheets are %s", part, list)
	}
	var tables []int
	for k := range book.Sheets {
		if len(book.Sheets) == 1 || holdsTable(book, k) {
			tables = append(tables, k)
		}
	}
	if len(tables) != 1 {
		return 0, fmt.Errorf("choose a sheet, as FILE:SHEET; its sheets are %s", list)
	}
	return tables[0], nil
}

// holdsTable is false for a sheet that is empty, or has only a few notes. One
// that is damaged may have held a table.
func holdsTable(book *xlsx.Workbook, k int) bool {
	const mostNotes = 8
	cells := 0
	return book.Rows(k, func(row xlsx.Row) error {
		if cells += len(slices.DeleteFunc(row.Cells, func(cell string) bool { return cell == "" })); cells > mostNotes {
			return io.EOF
		}
		return nil
	}) != nil
}

// sheetLine is a row as a record, which stops at its last value.
type sheetLine struct {
	text          []byte
	number, width int
}

func (r *Reader) readSheet(ctx context.Context, book *xlsx.Workbook, k int) (*Table, error) {
	var lines []sheetLine
	var widest int
	var held int64
	defer func() { r.budget.Return(held) }()
	err := book.Rows(k, func(row xlsx.Row) error {
		text := bytes.Clone(appendRecord(nil, row.Cells))
		lines, widest = append(lines, sheetLine{text, row.Number, len(row.Cells)}), max(widest, len(row.Cells))
		if err := r.budget.Take(int64(len(text))); err != nil {
			return err
		}
		held += int64(len(text))
		return errors.Join(ctx.Err(), r.budget.Fits(int64(len(lines))*int64(widest)*bytesInCell))
	})
	if _, formula := errors.AsType[*xlsx.FormulaError](err); formula {
		return nil, err
	} else if err != nil {
		return nil, damaged("Excel", err)
	}
	t, err := r.readText(ctx, &sheetText{lines: lines, width: widest}, textOrigin{sheet: true})
	if err != nil {
		return nil, err
	}
	t.Format = strings.Replace(t.Format, dialectNames['\t'], "Excel sheet "+Clean(book.Sheets[k]), 1)
	return t, nil
}

// sheetText pads a sheet's lines to one width, and puts each on the line of its row.
type sheetText struct {
	lines       []sheetLine
	width, done int
	pending     bytes.Buffer
}

func (s *sheetText) Read(p []byte) (int, error) {
	if s.pending.Len() == 0 && len(s.lines) > 0 {
		line := s.lines[0]
		s.pending.WriteString(strings.Repeat("\n", line.number-s.done-1))
		s.pending.Write(line.text)
		s.pending.WriteString(strings.Repeat("\t", s.width-line.width) + "\n")
		s.lines, s.done = s.lines[1:], line.number
	}
	return s.pending.Read(p)
}
