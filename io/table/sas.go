package table

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/table/internal/frame"
	"github.com/gpna/gpna/io/table/internal/sas"
	"github.com/gpna/gpna/io/words"
)

func (r *Reader) parseSASDataSet(s *source, content []byte) (*frame.Frame, error) {
	d, err := sas.ParseDataSet(content, s.reserver(r.budget))
	if err != nil {
		return nil, err
	}
	r.labelSAS(s, d)
	return &d.Frame, nil
}

// labelSAS looks for a data set's value labels in a catalog beside its file.
func (r *Reader) labelSAS(s *source, d *sas.DataSet) {
	unlabelled := d.Label(nil)
	stem, _ := s.name()
	for _, name := range []string{stem, filepath.Join(filepath.Dir(stem), "formats")} {
		if unlabelled == nil {
			return
		}
		path := name + ".sas7bcat"
		content, err := r.readBeside(s, path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		var catalog sas.Catalog
		if err == nil {
			catalog, err = sas.ParseCatalog(content)
		}
		if err != nil {
			d.Warnings = append(d.Warnings, fmt.Sprintf("could not read %s (%v)", path, err))
			continue
		}
		unlabelled, d.Format = d.Label(catalog), d.Format+", with "+Clean(filepath.Base(path))
		break
	}
	if unlabelled != nil {
		d.Warnings = append(d.Warnings, fmt.Sprintf("the value labels of %s are in a catalog that was not found, so their codes are used; if you have it, put it beside this file as formats.sas7bcat",
			words.Some(unlabelled)))
	}
}

// readTransport reads data sets of a SAS transport file.
func (r *Reader) readTransport(s *source, parts []string) (tables []*Table, err error) {
	content, err := s.readAll(r.budget)
	if err != nil {
		return nil, err
	}
	sets, err := sas.ParseTransport(content)
	if err != nil {
		return nil, damaged("SAS", err)
	}
	names, read := make([]string, len(sets)), make([]*Table, len(sets))
	for k, d := range sets {
		names[k] = Clean(d.Name)
	}
	for _, part := range parts {
		k := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, part) || part == "" && len(sets) == 1 })
		if k < 0 {
			return nil, fmt.Errorf("choose a data set, as FILE:NAME; it has %s", words.UpTo(40, names))
		}
		if read[k] == nil {
			r.labelSAS(s, sets[k])
			if read[k], err = r.frameTable(s.raw.ctx, &sets[k].Frame, "SAS"); err != nil {
				return nil, err
			}
		}
		tables = append(tables, read[k])
	}
	return tables, nil
}
