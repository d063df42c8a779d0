package tui

import (
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
)

func (o *opened) views() []engine.View { return engine.EachView(o.study.NumViews()) }

// twoViews reports whether the paper's names apply: X, Z, a and b.
func (o *opened) twoViews() bool { return o.study.NumViews() == 2 }

// viewSymbol is X or Z in a study of two views, and otherwise the view's number.
func (o *opened) viewSymbol(v engine.View) string {
	if o.twoViews() {
		return v.String()
	}
	return strconv.Itoa(int(v) + 1)
}

// viewName is how a sentence refers to a view.
func (o *opened) viewName(v engine.View) string {
	if o.twoViews() {
		return v.String()
	}
	return o.study.View(v).Name
}

// viewTitle is a view's symbol, in its colour, and its name.
func (o *opened) viewTitle(theme *themes.Theme, v engine.View) string {
	return theme.OfView(v).Render(o.viewSymbol(v)) + " " + theme.Title.Render(o.study.View(v).Name)
}

func (o *opened) featureName(f worker.Feature) string { return o.study.View(f.View).Features[f.Column] }

// classNames labels the outcome's classes, or its censored times and events. It is nil for other outcomes.
func (o *opened) classNames() []string {
	if o.study.Classes[1] != "" {
		return o.study.Classes[:]
	}
	return o.study.ClassNames
}

// subscript writes a view's number below the line.
func subscript(v engine.View) string { return string('₁' + rune(v)) }

// viewsInUse lists the views that are not left out.
func viewsInUse(s engine.Settings) (views []engine.View) {
	for _, v := range engine.EachView(s.NumViews()) {
		if !s.View(v).Omitted {
			views = append(views, v)
		}
	}
	return views
}
