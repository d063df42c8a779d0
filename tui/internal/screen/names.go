package screen

import (
	"cmp"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
)

// Views lists the study's views.
func (o *Opened) Views() []engine.View { return engine.EachView(o.Study.NumViews()) }

// TwoViews reports whether the paper's names apply: X, Z, a and b.
func (o *Opened) TwoViews() bool { return o.Study.NumViews() == 2 }

// ViewSymbol is X or Z in a study of two views, and otherwise the view's number.
func (o *Opened) ViewSymbol(v engine.View) string {
	if o.TwoViews() {
		return v.String()
	}
	return strconv.Itoa(int(v) + 1)
}

// ViewName is how a sentence refers to a view.
func (o *Opened) ViewName(v engine.View) string { return o.Study.View(v).Name }

// ViewTitle is a view's symbol, in its colour, and its name.
func (o *Opened) ViewTitle(theme *themes.Theme, v engine.View) string {
	return theme.OfView(v).Render(o.ViewSymbol(v)) + " " + theme.Title.Render(o.Study.View(v).Name)
}

// FeatureName is a feature's name in full.
func (o *Opened) FeatureName(f worker.Feature) string { return o.Study.View(f.View).Features[f.Column] }

// ClassNames labels the outcome's classes, or its censored times and events. It is nil for other outcomes.
func (o *Opened) ClassNames() []string {
	if o.Study.Classes[1] != "" {
		return o.Study.Classes[:]
	}
	return o.Study.ClassNames
}

// OutcomeName is the outcome's column, or for survival that of the event.
func (o *Opened) OutcomeName() string { return cmp.Or(o.Study.Recipe.Event, o.Study.Response) }

// Target says what a positive effect raises, as in "responded = yes".
func (o *Opened) Target() string {
	switch st := o.Study; {
	case st.Data.Outcome.Family.IsSurvival():
		return st.Recipe.Event + " = " + st.Classes[1]
	case st.Classes[1] != "":
		return st.Response + " = " + st.Classes[1]
	}
	return o.Study.Response
}

// Subscript writes a view's number below the line.
func Subscript(v engine.View) string { return string('₁' + rune(v)) }

// ViewsInUse lists the views that are not left out.
func ViewsInUse(s engine.Settings) (views []engine.View) {
	for _, v := range engine.EachView(s.NumViews()) {
		if !s.View(v).Omitted {
			views = append(views, v)
		}
	}
	return views
}
