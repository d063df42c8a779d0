package sas

import (
	"encoding/binary"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/io/table/internal/frame"
)

func TestRowCompression(t *testing.T) {
	for _, c := range []struct {
		expand       func(*frame.Cursor, []byte) []byte
		packed, want string
	}{
		{expandRuns, "\x81ab\xc1x\xd0\xe1\xf0", "abxxxx@@   \x00\x00"},
		{expandRuns, "\x41\x02y\x60\x01", strings.Repeat("y", 276) + strings.Repeat(" ", 18)},
		{expandRuns, "\x00\x01" + strings.Repeat("z", 65), strings.Repeat("z", 65)},
		{expandRoss, "\x1e\x00abc" + "\x40\x00" + "\x01x" + "\x12\x01y" + "\x20\x00\x01", "abcabcaxxxx" + strings.Repeat("y", 37+17)},
	} {
		cursor := frame.Cursor{Data: []byte(c.packed), BigEndian: true}
		if got := string(c.expand(&cursor, make([]byte, 0, 400))); got != c.want || cursor.Err != nil {
			t.Errorf("%q gave %q and %v", c.packed, got, cursor.Err)
		}
	}
}

func TestDeletedRowsAreLeftOut(t *testing.T) {
	content, err := os.ReadFile("../../testdata/binary/plain.sas7bdat")
	if err != nil {
		t.Fatal(err)
	}
	f := &dataSetFile{pagedFile: openPages(content)}
	for _, page := range f.pages {
		f.readPage(page)
	}
	// Mark the second of the last page's three rows.
	page := f.pages[len(f.pages)-1]
	binary.LittleEndian.PutUint16(page[4*f.word:], dataPage|deletionsPage)
	page[4*f.word+8+3*f.rowSize] = 0x40
	d, err := ParseDataSet(content, nil)
	if err != nil {
		t.Fatal(err)
	}
	doses := make([]frame.Value, d.Rows)
	if err := d.Columns[1].Read(doses); err != nil || !slices.Equal(doses, []frame.Value{{Number: -1.5}, {Number: 1e10}}) {
		t.Errorf("got %v and %v", doses, err)
	}
}

func FuzzCatalog(f *testing.F) {
	content, err := os.ReadFile("../../testdata/beside/formats.sas7bcat")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(content)
	f.Fuzz(func(t *testing.T, content []byte) {
		catalog, _ := ParseCatalog(content)
		for name, labels := range catalog {
			if len(labels) > len(content) {
				t.Errorf("%s has %d labels", name, len(labels))
			}
		}
	})
}

func FuzzRows(f *testing.F) {
	f.Add([]byte("\x1e\x00abc\x40\x00\x01x\x12\x01y\x20\x00\x01"))
	f.Fuzz(func(t *testing.T, packed []byte) {
		const size, longestStep = 100, 16 * 4200
		for _, expand := range []func(*frame.Cursor, []byte) []byte{expandRuns, expandRoss} {
			if row := expand(&frame.Cursor{Data: packed, BigEndian: true}, make([]byte, 0, size)); len(row) > size+longestStep {
				t.Errorf("the row grew to %d bytes", len(row))
			}
		}
	})
}
