package engine

import "strconv"

// View numbers one of a study's sets of features, from 0.
type View int

// The first two views.
const (
	X View = iota
	Z
)

// MaxViews is the most views that a study can have.
const MaxViews = 8

// EachView returns the first count views, for ranging over.
func EachView(count int) []View {
	views := make([]View, count)
	for v := range views {
		views[v] = View(v)
	}
	return views
}

// String returns "X", "Z", then "V3" and so on.
func (v View) String() string {
	switch v {
	case X:
		return "X"
	case Z:
		return "Z"
	}
	return "V" + strconv.Itoa(int(v)+1)
}
