package cohort

import (
	"slices"

	"github.com/gpna/gpna/io/study/internal/features"
	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/study/internal/warning"
)

// find fills in names, and tells of each of those variables whether it is needed.
func (f *newView) find(needed, extra []string) (needs map[string]bool) {
	own, wanted := f.Names(), slices.Concat(needed, extra)
	f.names, needs = features.Match(own, wanted, f.model.Renaming), map[string]bool{}
	isNeeded, madeUp := label.SetOf(needed), label.SetOf(f.Sheet.Renamed)
	respelt, ordered := warning.Respelt{View: f.View.View}, warning.FoundByOrder{View: f.View.View}
	for _, name := range own {
		theirs, found := f.names[name]
		if !found {
			continue
		}
		if needs[name] = isNeeded(theirs); !needs[name] {
			continue
		}
		if name != theirs && f.model.Renaming.Of(name) != theirs {
			respelt.Found, respelt.Wanted = append(respelt.Found, name), append(respelt.Wanted, theirs)
		}
		if madeUp(name) || madeUp(name+sheet.CopyMark+"2") {
			ordered.Features = append(ordered.Features, name)
		}
	}
	if len(respelt.Found) > 0 {
		f.warnings.Add(respelt)
	}
	if len(ordered.Features) > 0 {
		f.warnings.Add(ordered)
	}
	return needs
}
