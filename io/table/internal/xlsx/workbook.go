// Package xlsx reads the stored values of an Office Open XML workbook (ECMA-376).
// Unlike the general libraries, it reports a sheet that is cut short and a
// formula that has no value.
package xlsx

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"golang.org/x/net/html/charset"

	"github.com/gpna/gpna/io/internal/pattern"
)

// ErrNoWorkbook is the error for a zip file of any other kind.
var ErrNoWorkbook = errors.New("it is a zip file, but not an .xlsx workbook; unzip it, or save the sheet as .xlsx or CSV")

// Workbook is an open workbook.
type Workbook struct {
	// Sheets names the sheets, in order.
	Sheets []string

	files      map[string]*zip.File // by partKey
	sheetParts []string
	shared     []string
	// stale is set if the workbook asks to be calculated when it is opened.
	stale bool
	// dateStyles holds the numbers of the cell styles that show dates, which count from day epoch.
	dateStyles map[string]bool
	epoch      float64
}

func partKey(name string) string {
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/")))
}

// Open reads a workbook's list of sheets, and its shared strings.
func Open(archive *zip.Reader) (*Workbook, error) {
	w := &Workbook{files: map[string]*zip.File{}}
	var main string
	for _, file := range archive.File {
		key := partKey(file.Name)
		if w.files[key] = file; path.Base(key) == "workbook.xml" {
			main = cmp.Or(main, key)
		}
	}
	if main == "" {
		return nil, ErrNoWorkbook
	}
	var book struct {
		Sheets []struct {
			Name     string `xml:"name,attr"`
			Relation string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Properties struct {
			From1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	var related struct {
		Parts []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	folder := path.Dir(main)
	err := cmp.Or(w.decode(main, func(d *xml.Decoder) error { return d.Decode(&book) }),
		w.decode(path.Join(folder, "_rels/workbook.xml.rels"), func(d *xml.Decoder) error { return d.Decode(&related) }))
	if err != nil {
		return nil, err
	}
	parts, shared := map[string]string{}, path.Join(folder, "sharedstrings.xml")
	for _, part := range related.Parts {
		if parts[part.ID] = partKey(part.Target); !strings.HasPrefix(part.Target, "/") {
			parts[part.ID] = partKey(folder + "/" + part.Target)
		}
		if strings.HasSuffix(part.Type, "/sharedStrings") {
			shared = parts[part.ID]
		}
	}
	for _, sheet := range book.Sheets {
		w.Sheets, w.sheetParts = append(w.Sheets, sheet.Name), append(w.sheetParts, parts[sheet.Relation])
	}
	w.stale = book.Calculation.OnLoad == "1" || book.Calculation.OnLoad == "true"
	if w.epoch = daysTo1900; book.Properties.From1904 == "1" || book.Properties.From1904 == "true" {
		w.epoch = daysTo1904
	}
	if styles := path.Join(folder, "styles.xml"); w.files[styles] != nil {
		if err := w.decode(styles, w.readStyles); err != nil {
			return nil, err
		}
	}
	if w.files[shared] == nil { // a cell that needs it reports that
		return w, nil
	}
	return w, w.decode(shared, w.readShared)
}

// decode gives a part to read, and then has the part's checksum tested.
func (w *Workbook) decode(key string, read func(*xml.Decoder) error) error {
	file := w.files[key]
	if file == nil {
		return fmt.Errorf("the part %q is missing", key)
	}
	part, err := file.Open()
	if err != nil {
		return err
	}
	defer part.Close()
	d := xml.NewDecoder(part)
	d.CharsetReader = charset.NewReaderLabel
	if err := read(d); err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, part)
	return err
}

// eachChild calls visit with each element inside the one that was started last.
// visit must read to the end of its element.
func eachChild(d *xml.Decoder, visit func(xml.StartElement) error) error {
	for {
		token, err := d.Token()
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if err := visit(token); err != nil {
				return err
			}
		case xml.EndElement:
			return nil
		}
	}
}

// eachNamed is eachChild for the elements of one name.
func eachNamed(d *xml.Decoder, name string, visit func(xml.StartElement) error) error {
	return eachChild(d, func(e xml.StartElement) error {
		if e.Name.Local != name {
			return d.Skip()
		}
		return visit(e)
	})
}

func enterRoot(d *xml.Decoder) error {
	for {
		token, err := d.Token()
		if _, started := token.(xml.StartElement); started || err != nil {
			return err
		}
	}
}

func (w *Workbook) readShared(d *xml.Decoder) error {
	if err := enterRoot(d); err != nil {
		return err
	}
	return eachNamed(d, "si", func(xml.StartElement) error {
		text, err := readRichText(d)
		w.shared = append(w.shared, text)
		return err
	})
}

// readText returns the characters of the element that was started last.
func readText(d *xml.Decoder) (string, error) {
	var text strings.Builder
	for {
		token, err := d.Token()
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			err = d.Skip()
		case xml.EndElement:
			return text.String(), nil
		}
		if err != nil {
			return "", err
		}
	}
}

// readRichText joins a string's runs, and leaves out its phonetic readings.
func readRichText(d *xml.Decoder) (string, error) {
	var text strings.Builder
	add := func(xml.StartElement) error {
		run, err := readText(d)
		text.WriteString(run)
		return err
	}
	err := eachChild(d, func(e xml.StartElement) error {
		switch e.Name.Local {
		case "t":
			return add(e)
		case "r":
			return eachNamed(d, "t", add)
		}
		return d.Skip()
	})
	return unescape(text.String()), err
}

var escaped = pattern.New(`_x[0-9A-Fa-f]{4}_`)

// unescape restores the characters that XML cannot hold.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.Regexp().ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16) // it is four digits
		return string(rune(r))
	})
}
