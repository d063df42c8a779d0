// Package features is the list of one view's selected features, with those
// that have just left, the next candidate and any that are left out.
package features

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/tui/internal/layout"
)

// Role is why a row is in the list.
type Role int

// The roles, in the order of their rows.
const (
	Selected  Role = iota
	Covariate      // its Column counts the covariates
	Left           // selected in the previous fit
	Next           // the steepest outsider
	Excluded
	Unselected // found by the filter
)

// Row is one line of the list.
type Row struct {
	Role   Role
	Column int
	Name   string
	// Term is zero below the threshold.
	Term effects.Term
	own  float64 // the effect on the view's own score, which orders a view without weight
	// Entered is set if the previous fit did not select it.
	Entered, Pinned bool
}

// Content is what a list is made from.
type Content struct {
	// Previous is the fit of the settings before. Either fit may be nil.
	Fit, Previous *engine.Fit
	Blend         engine.Blend        // of the Fit
	Effects       *effects.Table      // of the Fit under that Blend
	Stability     *validate.Stability // nil until it is known
}

type order int

const (
	byEffect order = iota
	bySign
	byStability
	byName
	byFile
	orderCount
)

func (o order) String() string {
	return [orderCount]string{"size of effect", "signed effect", "stability", "name", "file order"}[o]
}

// mostMatches bounds the unselected features that a filter lists.
const mostMatches = 200

// List is the rows, and a cursor among them.
type List struct {
	study  *study.Study
	view   engine.View
	symbol string // of the view
	index  *Index

	content Content
	order   order
	filter  string
	matches []int // of the filter

	rows    []Row
	largest float64 // the effect that fills a bar, which is the same in every view
	longest int     // name, in cells
	cursor  int
	top     int
	lines   []int // the row on each line of the last View, or threshold
}

// New returns an empty list of one view of a study. The index is of that view's names.
func New(st *study.Study, v engine.View, symbol string, index *Index) *List {
	return &List{study: st, view: v, symbol: symbol, index: index}
}

// Set replaces the content. In a focused list the cursor stays on its feature,
// if that is still listed. In any other it stays on its line.
func (l *List) Set(content Content, focused bool) {
	if content == l.content {
		return
	}
	line := l.cursor
	l.content = content
	if l.rebuild(); !focused {
		l.Move(line - l.cursor)
	}
}

// Sort changes to the next order, and names it.
func (l *List) Sort() string {
	l.order = (l.order + 1) % orderCount
	l.rebuild()
	l.cursor, l.top = 0, 0
	return l.order.String()
}

// Filter returns the text that every listed name holds.
func (l *List) Filter() string { return l.filter }

// SetFilter lists only the features whose names hold text, in any letter case,
// whether or not they are selected.
func (l *List) SetFilter(text string) {
	if text == l.filter {
		return
	}
	l.filter, l.matches = text, nil
	if text != "" {
		l.matches = l.index.find(strings.ToLower(text), mostMatches)
	}
	l.rebuild()
	if text != "" {
		l.cursor, l.top = 0, 0
	}
}

// Len is the number of rows.
func (l *List) Len() int { return len(l.rows) }

// Current returns the row under the cursor, if there are any rows.
func (l *List) Current() (Row, bool) {
	if len(l.rows) == 0 {
		return Row{}, false
	}
	return l.rows[l.cursor], true
}

// Move moves the cursor down by some rows, and reports whether it could move at all.
func (l *List) Move(rows int) bool {
	before := l.cursor
	l.cursor = max(min(l.cursor+rows, len(l.rows)-1), 0)
	return l.cursor != before
}

// Click puts the cursor on line y of the last View, and reports whether it was there already.
func (l *List) Click(y int) (again bool) {
	y -= linesAbove
	return 0 <= y && y < len(l.lines) && l.lines[y] != threshold && !l.Move(l.lines[y]-l.cursor)
}

func (l *List) rebuild() {
	current, _ := l.Current()
	l.rows, l.largest, l.longest = l.gather(), 0, 0
	if table := l.content.Effects; table != nil {
		for _, term := range slices.Concat(slices.Concat(table.Views...), table.Covariates) {
			l.largest = max(l.largest, math.Abs(term.Overall()*term.SD))
		}
	}
	for _, row := range l.rows {
		l.longest = max(l.longest, layout.Width(row.Name))
	}
	if part := strings.ToLower(l.filter); part != "" {
		l.rows = slices.DeleteFunc(l.rows, func(r Row) bool { return r.Role == Covariate || !l.index.has(r.Column, part) })
	}
	slices.SortStableFunc(l.rows, func(a, b Row) int { return cmp.Or(cmp.Compare(a.Role, b.Role), l.compare(a, b)) })
	if k := slices.IndexFunc(l.rows, func(r Row) bool { return r.Column == current.Column && r.Name == current.Name }); k >= 0 {
		l.cursor = k
	}
	l.Move(0)
}

// gather lists each feature once, under the first role that it has.
func (l *List) gather() (rows []Row) {
	fit := l.content.Fit
	if fit == nil {
		return nil
	}
	var before []int
	if l.content.Previous != nil {
		before = l.content.Previous.View(l.view).Support()
	}
	names, view, listed := l.study.View(l.view).Features, fit.View(l.view), map[int]bool{-1: true}
	for k, c := range view.Selected {
		row := Row{Role: Selected, Column: c.Column, Name: names[c.Column], own: c.Value * c.SD,
			Entered: before != nil && !holds(before, c.Column), Pinned: holds(fit.Settings.View(l.view).Pinned, c.Column)}
		row.Term = l.content.Effects.Views[l.view][k]
		listed[c.Column], rows = true, append(rows, row)
	}
	if l.view == firstInUse(fit.Settings) { // the views share the covariates, so they are listed once
		for k, term := range l.content.Effects.Covariates {
			rows = append(rows, Row{Role: Covariate, Column: k, Name: l.study.Covariates[k], Term: term})
		}
	}
	add := func(role Role, columns ...int) {
		for _, j := range columns {
			if !listed[j] {
				listed[j], rows = true, append(rows, Row{Role: role, Column: j, Name: names[j]})
			}
		}
	}
	add(Excluded, fit.Settings.View(l.view).Excluded...)
	if !fit.Settings.View(l.view).Omitted {
		add(Left, before...)
		add(Next, view.Next)
	}
	add(Unselected, l.matches...)
	return rows
}

func (l *List) compare(a, b Row) int {
	size := cmp.Compare(math.Abs(b.own), math.Abs(a.own))
	switch l.order {
	case bySign:
		return cmp.Or(cmp.Compare(a.favoured(), b.favoured()), cmp.Compare(b.own, a.own))
	case byStability:
		return cmp.Or(cmp.Compare(l.stability(b), l.stability(a)), size)
	case byName:
		return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
	case byFile:
		return cmp.Compare(a.Column, b.Column)
	}
	return size
}

// stability is NaN where it is not known, or means nothing.
func (l *List) stability(r Row) float64 {
	if l.content.Stability == nil || r.Role == Covariate {
		return math.NaN()
	}
	return l.content.Stability.View(l.view)[r.Column]
}

func firstInUse(s engine.Settings) (v engine.View) {
	for s.View(v).Omitted {
		v++
	}
	return v
}

// favoured is the class that a higher value makes likelier the most, or 0 if there are no classes.
func (r Row) favoured() int {
	if len(r.Term.Slope) < 2 {
		return 0
	}
	return floats.MaxIdx(r.Term.Slope)
}

func holds(sorted []int, column int) bool {
	_, found := slices.BinarySearch(sorted, column)
	return found
}
