// Package viewname says how reports and warnings refer to a view.
package viewname

import "github.com/gpna/gpna/engine"

// Of is the paper's X or Z where there are two views, and otherwise the view's
// name. Without names, as in a value that a caller built, it is the view's symbol.
func Of(v engine.View, names []string) string {
	if len(names) == 0 || len(names) == 2 {
		return v.String()
	}
	return names[v]
}
