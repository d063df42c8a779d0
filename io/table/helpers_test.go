package table

import (
	"bytes"
	"strings"
	"testing"
)

// readBytes reads a file's content, with little memory to spend.
func readBytes(t testing.TB, content []byte, o Options, part string) (*Table, error) {
	if o.Memory == 0 {
		o.Memory = 64 << 20
	}
	file, err := NewReader(o).read(&rawReader{ctx: t.Context(), from: bytes.NewReader(content)}, int64(len(content)), []string{part})
	if err != nil {
		return nil, err
	}
	return file.Tables[0], nil
}

// render writes rows between " / " and cells between "|". Outside the header
// and the first column, numbers are parsed, and those that fail end with "!".
func render(t *Table) string {
	var rows []string
	for i := range t.Len(Rows) {
		var cells []string
		for j := range t.Len(Columns) {
			cell := Cell{i, j}
			text := t.Text(cell)
			if x, err := t.Number(cell); (i > 0 || !t.Header) && (j > 0 || t.Len(Columns) == 1) && !t.IsText(cell) {
				if err != nil {
					text += "!"
				} else {
					text = strings.TrimSuffix(formatNumber(x), "NaN")
				}
			}
			cells = append(cells, text)
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	if !t.Header {
		return "no header: " + strings.Join(rows, " / ")
	}
	return strings.Join(rows, " / ")
}

// requireTable reads content. A want that starts with "error: " must be in the error.
func requireTable(t *testing.T, content []byte, o Options, part, want string) {
	t.Helper()
	got, err := readBytes(t, content, o, part)
	words, fails := strings.CutPrefix(want, "error: ")
	switch {
	case err != nil && (!fails || !strings.Contains(err.Error(), words)):
		t.Errorf("got the error %q; want %q", err, want)
	case err == nil && render(got) != want:
		t.Errorf("got  %q\nwant %q", render(got), want)
	}
}
