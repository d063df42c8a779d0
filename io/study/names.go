package study

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/table"
)

var fileEndings = pattern.New(`(?i)(\.(csv|tsv|tsi|txt|tab|dat|gct|raw|bed|traw|parquet|sav|dta|xpt|sas7bdat|xlsx|rds|rda|rdata|gz|bz2|xz|zst))+$`)

// pathName is the part, or the file without its endings.
func pathName(path string) string {
	file, part := table.Split(path)
	return table.Shorten(table.Clean(cmp.Or(part[strings.LastIndexByte(part, '$')+1:], fileEndings.ReplaceAllString(filepath.Base(file), ""))))
}

// viewNames gives each view a short name of its own: the one that it was given,
// or its selection's, or its path's. Files of one name take their folders'.
func viewNames(views []ViewSource) []string {
	names := make([]string, len(views))
	for v, view := range views {
		if names[v] = pathName(view.Path); len(view.Columns) == 1 {
			names[v] = view.Columns[0]
		}
		names[v] = table.Shorten(table.Clean(cmp.Or(view.Name, names[v])))
	}
	told := slices.Clone(names)
	for v, view := range views {
		if folder := folderName(view.Path); slices.ContainsFunc(sheet.Span(0, len(views)), func(other int) bool {
			return strings.EqualFold(names[other], names[v]) && folderName(views[other].Path) != folder
		}) {
			told[v] = folder + "/" + names[v]
		}
	}
	return numberRepeats(told)
}

// numberRepeats numbers each name that an earlier one has, in any letter case.
func numberRepeats(names []string) []string {
	for v, stem := range names {
		for copies := 2; slices.ContainsFunc(names[:v], func(name string) bool { return strings.EqualFold(name, names[v]) }); copies++ {
			names[v] = stem + sheet.CopyMark + strconv.Itoa(copies)
		}
	}
	return names
}

func folderName(path string) string {
	file, _ := table.Split(path)
	if full, err := filepath.Abs(file); err == nil {
		file = full
	}
	return table.Clean(filepath.Base(filepath.Dir(file)))
}

// studyName is the name of the one file that holds all the views, or else of the first one's folder.
func studyName(o Options) string {
	views := o.views()
	if len(views) == 1 {
		views = append(views, ViewSource{Source: o.Outcome})
	}
	first, _ := table.Split(views[0].Path)
	if slices.ContainsFunc(views, func(view ViewSource) bool { file, _ := table.Split(view.Path); return file != first }) {
		return folderName(first)
	}
	return table.Clean(fileEndings.ReplaceAllString(filepath.Base(first), ""))
}

// FindView returns the view that a user means, among views of the given names:
// by its number from 1, by its name in any letter case, or as X, Z, V3 and so on.
func FindView(names []string, text string) (engine.View, error) {
	if number, err := strconv.Atoi(text); err == nil && number >= 1 && number <= len(names) {
		return engine.View(number - 1), nil
	}
	symbols, choices := make([]string, len(names)), make([]string, len(names))
	for k, name := range names {
		symbols[k], choices[k] = engine.View(k).String(), fmt.Sprintf("%d (%s)", k+1, name)
	}
	for _, equal := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		for _, list := range [][]string{names, symbols} {
			if k := slices.IndexFunc(list, func(name string) bool { return equal(name, text) }); k >= 0 {
				return engine.View(k), nil
			}
		}
	}
	return 0, fmt.Errorf("there is no view %q; the views are %s", text, strings.Join(choices, ", "))
}
