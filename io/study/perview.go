package study

import (
	"slices"

	"github.com/gpna/gpna/engine"
)

// The types of this package keep their first two views in an array, and the
// rest in a field called More. The methods here present the two as one list.

// viewAt returns the zero value for a view that is not there.
func viewAt[T any](first [2]T, more []T, v engine.View) (view T) {
	switch k := int(v) - len(first); {
	case k < 0:
		return first[v]
	case k < len(more):
		return more[k]
	}
	return view
}

func splitViews[T any](views []T) (first [2]T, more []T) {
	copied := copy(first[:], views)
	return first, append(more, views[copied:]...)
}

func countViews(alone bool, more int) int {
	if alone && more == 0 {
		return 1
	}
	return 2 + more
}

// NumViews returns the number of views. It is 1 if only the first has a path.
func (o Options) NumViews() int {
	return countViews(o.Views[0].Path != "" && o.Views[1].Path == "", len(o.More))
}

// View returns a view's source, which is zero past the last.
func (o Options) View(v engine.View) ViewSource { return viewAt(o.Views, o.More, v) }

// SetViews replaces all the views.
func (o *Options) SetViews(views []ViewSource) { o.Views, o.More = splitViews(views) }

// NumViews returns the number of views.
func (s *Study) NumViews() int {
	if s.Data != nil {
		return s.Data.NumViews()
	}
	return countViews(s.Views[0].Features != nil && s.Views[1].Features == nil, len(s.More))
}

// View returns a view's labels.
func (s *Study) View(v engine.View) View { return viewAt(s.Views, s.More, v) }

// SetViews replaces all the views, in a study that is being built for New.
func (s *Study) SetViews(views []View) { s.Views, s.More = splitViews(views) }

// ViewNames lists the views' names, which are distinct.
func (s *Study) ViewNames() []string {
	names := make([]string, s.NumViews())
	for k := range names {
		names[k] = s.View(engine.View(k)).Name
	}
	return names
}

// NumViews returns the number of views.
func (r Recipe) NumViews() int { return countViews(r.OneView, len(r.More)) }

// View returns a view's preprocessing.
func (r Recipe) View(v engine.View) ViewRecipe { return viewAt(r.Views, r.More, v) }

// SetViews replaces all the views.
func (r *Recipe) SetViews(views []ViewRecipe) {
	r.Views, r.More = splitViews(views)
	r.OneView = len(views) == 1
}

// NumViews returns the number of views.
func (s Summary) NumViews() int {
	return countViews(s.Views[0].Features > 0 && s.Views[1].Features == 0, len(s.More))
}

// View returns a view's description.
func (s Summary) View(v engine.View) ViewSummary { return viewAt(s.Views, s.More, v) }

// View returns where a view comes from. The recipe says how many there are.
func (o CohortOptions) View(v engine.View) CohortSource {
	var first [2]CohortSource
	for k := range first {
		first[k] = CohortSource{o.Views[k], o.names[k], o.Features[k], o.extra[k]}
	}
	return viewAt(first, o.More, v)
}

// SetViews replaces all the views.
func (o *CohortOptions) SetViews(views []CohortSource) {
	first, more := splitViews(views)
	for k, view := range first {
		o.Views[k], o.names[k], o.Features[k], o.extra[k] = view.Source, view.Name, view.Features, view.Extra
	}
	o.More = more
}

// NumViews returns the number of the model's views, whether or not they were given.
func (c *Cohort) NumViews() int { return countViews(c.Views[1] == nil, len(c.More)) }

// View returns one view of the samples.
func (c *Cohort) View(v engine.View) CohortView {
	var first [2]CohortView
	for k := range first {
		first[k] = CohortView{c.Has[k], c.Views[k], c.Absent[k]}
	}
	return viewAt(first, c.More, v)
}

// SetViews replaces all the views.
func (c *Cohort) SetViews(views []CohortView) {
	first, more := splitViews(views)
	for k, view := range first {
		c.Has[k], c.Views[k], c.Absent[k] = view.Has, view.Values, view.Absent
	}
	c.More = more
}

// AllViews lists the views' descriptions.
func (s Summary) AllViews() []ViewSummary { return slices.Concat(s.Views[:], s.More)[:s.NumViews()] }
