package warning

import (
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
)

// TextCoded is the variables of a view without numbers, which became 0/1 terms.
type TextCoded struct {
	View  engine.View
	Names []string
}

func (w TextCoded) String() string {
	return fmt.Sprintf("%v has only text, so each level but the first of its %s is a 0/1 term: %s; if it is no view, check the order of the files",
		w.View, words.Count(len(w.Names), "variable"), words.Some(w.Names))
}

// Averaged is the names that a renaming gives to several features.
type Averaged struct {
	View  engine.View
	Names []string
}

func (w Averaged) String() string {
	return fmt.Sprintf("%v: --rename gives each of %s to several features, so it is their mean: %s; to use only one, list only that one",
		w.View, words.Count(len(w.Names), "name"), words.Some(w.Names))
}

// AmbiguousNames is features that a renaming lists with several new names.
type AmbiguousNames struct {
	View     engine.View
	Features []string
}

func (w AmbiguousNames) String() string {
	return fmt.Sprintf("%v: --rename has several names for %s, which take the first: %s; to choose, list only that one",
		w.View, words.Count(len(w.Features), "feature"), words.Some(w.Features))
}

// NothingRenamed is a file of renamings that lists no feature.
type NothingRenamed struct{ Path string }

func (w NothingRenamed) String() string {
	return fmt.Sprintf("no feature is renamed, since the first column of %s has none of them; put the present names first, and the new ones second", w.Path)
}
