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

	"github.com/xuri/excelize/v2"
)

// readWorkbook reads sheets of an Excel file. Each goes through the text
// reader, so that titles and headers are found in the same way.
func (r *Reader) readWorkbook(s *source, parts []string) (tables []*Table, err error) {
	data, err := io.ReadAll(io.LimitReader(s, maxWorkbook))
	if err != nil {
		return nil, err
	}
	if err := r.checkWorkbook(data); err != nil {
		return nil, err
	}
	// excelize has panicked on malformed workbooks.
	defer func() {
		if cause := recover(); cause != nil {
			tables, err = nil, damaged("Excel", fmt.Errorf("%v", cause))
		}
	}()
	// Equal limits keep it from writing the user's data to temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxWorkbook, UnzipXMLSizeLimit: maxWorkbook})
	if err != nil {
		return nil, damaged("Excel", err)
	}
	defer book.Close()
	read := map[string]*Table{}
	for _, part := range parts {
		sheet, err := chooseSheet(book, part)
		if err != nil {
			return nil, err
		}
		if read[sheet] == nil {
			if read[sheet], err = r.readSheet(s.raw.ctx, book, sheet); err != nil {
				return nil, fmt.Errorf("sheet %s: %w", Clean(sheet), err)
			}
		}
		tables = append(tables, read[sheet])
	}
	return tables, nil
}

// checkWorkbook refuses other zip files, and any that are too large, without unzipping them.
func (r *Reader) checkWorkbook(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged("zip", err)
	}
	var size uint64
	isWorkbook := false
	for _, file := range archive.File {
		size += min(file.UncompressedSize64, maxWorkbook)
		isWorkbook = isWorkbook || strings.HasSuffix(strings.ToLower(file.Name), "workbook.xml")
	}
	switch {
	case !isWorkbook:
		return errors.New("it is a zip file, but not an .xlsx workbook; unzip it, or save the sheet as .xlsx or CSV")
	case size >= maxWorkbook:
		return fmt.Errorf("it unzips to more than the limit of %d GB; save the sheet as CSV", maxWorkbook>>30)
	case size > freeExpansion && size > maxExpansion*uint64(len(data)):
		return errExpansion
	}
	return r.budget.Fits(2 * int64(size))
}

// chooseSheet finds the sheet that part names, or else the only one that holds a table.
func chooseSheet(book *excelize.File, part string) (string, error) {
	sheets := book.GetSheetList()
	list := Clean(strings.Join(sheets, ", "))
	if len(sheets) == 0 {
		return "", errors.New("the workbook has no sheets")
	}
	if part != "" {
		if k := slices.IndexFunc(sheets, func(sheet string) bool { return strings.EqualFold(Clean(sheet), Clean(part)) }); k >= 0 {
			return sheets[k], nil
		}
		return "", fmt.Errorf("it has no sheet %q; its sheets are %s", part, list)
	}
	if len(sheets) > 1 {
		sheets = slices.DeleteFunc(sheets, func(sheet string) bool { return !holdsTable(book, sheet) })
	}
	if len(sheets) != 1 {
		return "", fmt.Errorf("choose a sheet, as FILE:SHEET; its sheets are %s", list)
	}
	return sheets[0], nil
}

// holdsTable is false for a sheet that is empty, or has only a few notes.
func holdsTable(book *excelize.File, sheet string) bool {
	const mostNotes = 8
	rows, err := book.Rows(sheet)
	if err != nil {
		return false
	}
	defer rows.Close()
	for cells := 0; rows.Next(); {
		row, _ := rows.Columns() // readSheet reports any error
		if cells += len(slices.DeleteFunc(row, func(cell string) bool { return cell == "" })); cells > mostNotes {
			return true
		}
	}
	return false
}

func (r *Reader) readSheet(ctx context.Context, book *excelize.File, sheet string) (*Table, error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return nil, damaged("Excel", err)
	}
	defer rows.Close()
	// A row stops at its last value, so all must be seen before any is padded.
	var lines [][]byte
	var widths []int
	widest := 0
	for rows.Next() {
		// Raw values have all their digits, whatever the cell's format shows.
		row, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, damaged("Excel", err)
		}
		lines, widths, widest = append(lines, appendRecord(nil, row)), append(widths, max(len(row), 1)), max(widest, len(row))
		if len(lines) > excelize.TotalRows {
			return nil, damaged("Excel", excelize.ErrMaxRows)
		}
		if err := errors.Join(ctx.Err(), r.budget.Fits(int64(len(lines))*int64(widest)*bytesInCell)); err != nil {
			return nil, err
		}
	}
	if err := rows.Error(); err != nil {
		return nil, damaged("Excel", err)
	}
	var text bytes.Buffer
	for k, line := range lines {
		text.Write(line)
		text.WriteString(strings.Repeat("\t", max(widest-widths[k], 0)) + "\n")
		lines[k] = nil
	}
	t, err := r.readText(ctx, &text, 0, '\t')
	if err != nil {
		return nil, err
	}
	t.Format = strings.Replace(t.Format, dialectNames['\t'], "Excel sheet "+Clean(sheet), 1)
	return t, nil
}
