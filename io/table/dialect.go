package table

import (
	"bytes"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
)

// dialect is the byte that separates fields. A space stands for any run of
// spaces and tabs.
type dialect byte

const (
	// unknownDialect serves until the separator is found: any of them may be it.
	unknownDialect dialect = 0
	// oneColumn has a separator that no line holds.
	oneColumn dialect = '\n'
)

var dialectNames = map[dialect]string{
	'\t': "tab-separated text", ';': "semicolon-separated text", ',': "comma-separated text",
	'|': "bar-separated text", ' ': "space-separated text", oneColumn: "one column of text",
}

func (d dialect) separates(b byte) bool {
	if d == unknownDialect {
		return strings.IndexByte("\t;,| ", b) >= 0
	}
	return b == byte(d) || d == ' ' && b == '\t'
}

// startsField tells whether a field starts after this much of a record.
func (d dialect) startsField(before []byte) bool {
	k := len(before) - 1
	for k >= 0 && before[k] == ' ' && !d.separates(' ') {
		k--
	}
	return k < 0 || d.separates(before[k])
}

// closingQuote returns the place of the quote that closes the one at open. It
// must end the field, or else the first was plain text, and the result is −1.
// more is set if further text could change the answer.
func (d dialect) closingQuote(text []byte, open int) (closing int, more bool) {
	limit := min(len(text), open+maxQuoted)
	for at := open + 1; at < limit; {
		k := bytes.IndexByte(text[at:limit], '"')
		if k < 0 {
			break
		}
		closing, at = at+k, at+k+1
		if at < len(text) && text[at] == '"' {
			at++
			continue
		}
		for at < len(text) && text[at] == ' ' && !d.separates(' ') {
			at++
		}
		if at == len(text) || text[at] == '\n' || text[at] == '\r' || d.separates(text[at]) {
			return closing, at == len(text)
		}
		if text[closing-1] != '\\' { // R's write.table escapes quotes so
			return -1, false
		}
	}
	return -1, limit == len(text)
}

// field returns the field of a record that starts at line[at], without quotes or
// padding, and where the next starts. That is past len(line) after the last.
func (d dialect) field(line []byte, at int) (text []byte, next int) {
	for at < len(line) && (line[at] == ' ' || d == ' ' && line[at] == '\t') {
		at++
	}
	end, closing := at, -1
	if at < len(line) && line[at] == '"' {
		closing, _ = d.closingQuote(line, at)
		end = max(at, closing)
	}
	for end < len(line) && line[end] != byte(d) && (d != ' ' || line[end] != '\t') {
		end++
	}
	next = end + 1
	if d == ' ' {
		for next < len(line) && d.separates(line[next]) {
			next++
		}
		if next == len(line) {
			next++
		}
	}
	if closing < 0 {
		return bytes.TrimRight(line[at:end], " "), next
	}
	if text = line[at+1 : closing]; bytes.IndexByte(text, '"') >= 0 {
		text = []byte(escapedQuotes.Replace(string(text)))
	}
	return text, next
}

var escapedQuotes = strings.NewReplacer(`""`, `"`, `\"`, `"`)

// split returns up to limit of a record's fields, cleaned.
func (d dialect) split(line []byte, limit int) []string {
	fields := d.firstFields(line, limit)
	for k, field := range fields {
		fields[k] = Clean(field)
	}
	return fields
}

// rawFields returns a record's fields as they are spelt, and stops just past the limit on columns.
func (d dialect) rawFields(line []byte) []string { return d.firstFields(line, maxEntries+1) }

func (d dialect) firstFields(line []byte, limit int) []string {
	fields := make([]string, 0, min(limit, 1+bytes.Count(line[:min(len(line), 64*limit)], []byte{byte(d)})))
	for at := 0; at <= len(line) && len(fields) < limit; {
		var text []byte
		text, at = d.field(line, at)
		fields = append(fields, string(text))
	}
	return fields
}

// count returns the number of a record's fields.
func (d dialect) count(line []byte) (fields int) {
	at := 0
	// After the last quote, counting separators is enough.
	for last := bytes.LastIndexByte(line, '"'); at <= len(line) && (at <= last || d == ' '); fields++ {
		_, at = d.field(line, at)
	}
	if at <= len(line) {
		fields += 1 + bytes.Count(line[at:], []byte{byte(d)})
	}
	return fields
}

// isBlank tells whether a record has nothing but separators and padding.
func (d dialect) isBlank(line []byte) bool {
	for _, b := range line {
		if b != ' ' && b != '\t' && b != '"' && b != '\x1a' && !d.separates(b) {
			return false
		}
	}
	return true
}

// isComment tells whether a record starts as a comment or a Markdown fence does.
func isComment(line []byte) bool {
	line = bytes.TrimPrefix(line, []byte(`"`))
	return bytes.HasPrefix(line, []byte("#")) && !spreadsheetError.Regexp().Match(line) || bytes.HasPrefix(line, []byte("```"))
}

var spreadsheetError = pattern.New(`^#(N/A|NAME\?|(DIV/0|VALUE|REF|NUM|NULL)!)`)

// appendRecord writes fields as a record that a tab dialect reads back.
func appendRecord(text []byte, fields []string) []byte {
	for k, field := range fields {
		if k > 0 {
			text = append(text, '\t')
		}
		if field = Clean(field); strings.Contains(field, `"`) {
			field = `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
		}
		text = append(text, field...)
	}
	return text
}
