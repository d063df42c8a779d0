// Package twoview tells the paper's own problem from its extensions, for the
// methods and experiments that have only the former.
package twoview

import (
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
)

// Check reports the first thing in a problem that is beyond the paper's. The
// subject, such as "GraSP", is what cannot take it.
func Check(subject string, data *engine.Data, s engine.Settings) error {
	o := data.Outcome
	anyTrue := func(marks []bool) bool { return slices.Contains(marks, true) }
	var reason string
	switch {
	case data.NumViews() != 2:
		reason = fmt.Sprintf("takes exactly two views, and this study has %d: give two", data.NumViews())
	case s.View(engine.X).Omitted || s.View(engine.Z).Omitted:
		reason = "needs both views: give each a size above 0"
	case o.Columns() > 1:
		reason = fmt.Sprintf("takes at most two classes, and this outcome has %d: set one against the rest with --positive", o.Classes)
	case anyTrue(o.Unknown) || slices.ContainsFunc(data.Absent, anyTrue):
		reason = "takes only complete samples: leave out --incomplete keep"
	case s.Joint > 0:
		reason = fmt.Sprintf("has no joint term, and t is %g: set it to 0", s.Joint)
	case o.Baseline != nil:
		reason = "takes one baseline hazard: leave out --strata"
	default:
		return nil
	}
	return fmt.Errorf("%s %s", subject, reason)
}
