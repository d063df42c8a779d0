package guard

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// unpromised are the keys whose values may change: times, wording and the solver's route.
var unpromised = map[string]bool{"seconds": true, "warnings": true, "trace": true, "gradient": true, "tolerance": true, "initial": true}

const (
	rounding        = 1e-8
	solverTolerance = 1e-5 // two routes to one minimum stop this close together
)

// breaches lists how the current result breaks the promise of the released one.
func breaches(released, current result) (found []string) {
	c := comparison{tolerance: rounding, steps: released.Promise == sameSteps}
	values := released.Promise != sameKeys
	if released.Promise == sameOrLess {
		c.tolerance = solverTolerance
		// cv prints no f, so both are 0 there.
		old, now := released.objective(), current.objective()
		switch margin := rounding * math.Abs(old); {
		case now > old+margin:
			return []string{fmt.Sprintf("f rose from %.12g to %.12g", old, now)}
		case now < old-margin:
			values = false
		}
	}
	for _, name := range slices.Sorted(maps.Keys(released.Outputs)) {
		old := released.Outputs[name]
		now, written := current.Outputs[name]
		rows, isTable := old.([]any)
		switch {
		case !written:
			c.failf("%s is not written", name)
		case isTable:
			c.table(name, rows, now, values)
		default:
			if c.keys(name, old, now) && values {
				c.value(name, old, now)
			}
		}
	}
	return c.found
}

func (r result) objective() float64 {
	printed, _ := r.Outputs["stdout"].(map[string]any)
	f, _ := printed["objective"].(float64)
	return f
}

type comparison struct {
	tolerance float64
	steps     bool
	found     []string
}

func (c *comparison) failf(format string, args ...any) {
	c.found = append(c.found, fmt.Sprintf(format, args...))
}

// keyTypes maps each path in a JSON value, such as ".views[].name", to its Go type.
func keyTypes(value any) map[string]string {
	types := map[string]string{}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		if _, seen := types[path]; !seen || value != nil {
			types[path] = fmt.Sprintf("%T", value)
		}
		switch value := value.(type) {
		case map[string]any:
			for key, entry := range value {
				walk(path+"."+key, entry)
			}
		case []any:
			for _, entry := range value {
				walk(path+"[]", entry)
			}
		}
	}
	walk("", value)
	return types
}

// keys reports whether every released key is still there, with its type.
func (c *comparison) keys(name string, old, now any) bool {
	const null = "<nil>"
	before, was, is := len(c.found), keyTypes(old), keyTypes(now)
	for _, path := range slices.Sorted(maps.Keys(was)) {
		// A list may be empty, and a model has warnings only if its fit had any.
		optional := strings.HasSuffix(path, "[]") || path == ".solution.warnings"
		switch current, kept := is[path]; {
		case !kept && !optional:
			c.failf("%s lost the key %s", name, path)
		case kept && current != was[path] && current != null && was[path] != null:
			c.failf("%s%s changed from %s to %s", name, path, was[path], current)
		}
	}
	return len(c.found) == before
}

// compares reports whether the value under an object's key must stay the same.
func (c *comparison) compares(path string, object map[string]any, key string) bool {
	switch key {
	case "iterations":
		return c.steps
	case "format_version": // a newly saved model holds its procedure, which takes format 3
		return false
	case "interval_method": // corrected: DeLong's interval has no width where the classes are separated
		return !isFlat(dig(object, "intervals", "auc"))
	case "agreement", "agreements": // corrected: they once counted the covariates, which are in every view
		_, adjusted := keyTypes(object)[".views[].covariates"]
		return !adjusted
	case "error", "balanced_error": // corrected: rounding chose among the no-feature model's tied classes, so processors differed
		_, classes := object["balanced_error"]
		return !classes || !strings.HasSuffix(path, "over_covariates.intervals")
	}
	return !unpromised[key]
}

func dig(value any, keys ...string) any {
	for _, key := range keys {
		object, _ := value.(map[string]any)
		value = object[key]
	}
	return value
}

// wasImpossible reports whether a list is an interval that has been corrected: one of no width, or a Brier score's above 1.
func wasImpossible(path string, list []any) bool {
	if strings.Contains(path, ".at[") && strings.HasSuffix(path, ".intervals.brier") {
		high, _ := list[1].(float64)
		return high > 1
	}
	return strings.Contains(path, ".intervals.") && isFlat(list)
}

// isFlat reports whether an interval has no width.
func isFlat(interval any) bool {
	ends, _ := interval.([]any)
	return len(ends) == 2 && ends[0] == ends[1]
}

func (c *comparison) value(path string, old, now any) {
	switch old := old.(type) {
	case map[string]any:
		object, _ := now.(map[string]any)
		for _, key := range slices.Sorted(maps.Keys(old)) {
			if c.compares(path, old, key) {
				c.value(path+"."+key, old[key], object[key])
			}
		}
	case []any:
		if wasImpossible(path, old) {
			return
		}
		list, _ := now.([]any)
		if len(list) != len(old) {
			c.failf("%s has %d entries, and had %d", path, len(list), len(old))
			return
		}
		for k := range old {
			c.value(fmt.Sprintf("%s[%d]", path, k), old[k], list[k])
		}
	case float64:
		if number, ok := now.(float64); !ok || !(math.Abs(number-old) <= c.tolerance*max(1, math.Abs(old))) {
			c.failf("%s is %v, and was %v", path, now, old)
		}
	case string:
		if text, ok := now.(string); !ok || filepath.ToSlash(text) != filepath.ToSlash(old) { // it may hold a path
			c.failf("%s is %v, and was %v", path, now, old)
		}
	default:
		if now != old {
			c.failf("%s is %v, and was %v", path, now, old)
		}
	}
}

// table wants the released columns in their places, since scripts count columns too.
func (c *comparison) table(name string, old []any, now any, values bool) {
	rows, _ := now.([]any)
	if values && min(len(rows), keptRows) != len(old) || len(rows) == 0 {
		c.failf("%s has %d rows", name, len(rows))
		return
	}
	header, current := old[0].([]any), rows[0].([]any)
	for j, column := range header {
		if j >= len(current) || current[j] != column {
			c.failf("%s lost column %d, %s: it has %v", name, j+1, column, current)
			return
		}
	}
	for i := 1; values && i < len(old); i++ {
		for j, column := range header {
			c.value(fmt.Sprintf("%s row %d, %s", name, i, column), cellValue(old[i].([]any)[j]), cellValue(rows[i].([]any)[j]))
		}
	}
}

func cellValue(cell any) any {
	if number, err := strconv.ParseFloat(cell.(string), 64); err == nil && !math.IsNaN(number-number) {
		return number
	}
	return cell
}

func TestBreachesAreFound(t *testing.T) {
	const printed, table = `{"objective": 2, "iterations": 4, "views": [{"name": "x", "b": 0.5}]}`, "sample,score\ns1,1.5\n"
	edited := func(p promise, edits ...string) result {
		edit := strings.NewReplacer(edits...).Replace
		return result{job{Promise: p}, map[string]any{"stdout": decodeJSON(t, edit(printed)), "a.csv": decodeCSV(edit(table))}}
	}
	for _, c := range []struct {
		promise promise
		edits   []string
		want    string
	}{
		{sameValues, []string{`"b"`, `"new": 1, "b"`, "score\ns1,1.5", "score,new\ns1,1.5000000001,7", ": 4", ": 5"}, ""},
		{sameKeys, []string{"0.5", "9", "1.5", "9"}, ""},
		{sameOrLess, []string{": 2", ": 1.9", "0.5", "9"}, ""},
		{sameOrLess, []string{": 2", ": 2.001"}, "f rose"},
		{sameOrLess, []string{"0.5", "0.501"}, "views[0].b is 0.501"},
		{sameOrLess, []string{": 2", ": 1.9", `"b"`, `"c"`}, "lost the key .views[].b"},
		{sameSteps, []string{": 4", ": 5"}, "iterations is 5"},
		{sameKeys, []string{"0.5", "[0.5]"}, "changed from float64"},
		{sameKeys, []string{"sample,score", "score,sample"}, "lost column 1"},
		{sameValues, []string{"1.5", "NaN"}, "row 1, score is NaN"},
		{sameValues, []string{"s1,1.5\n", ""}, "has 1 rows"},
	} {
		got := strings.Join(breaches(edited(c.promise), edited(c.promise, c.edits...)), "\n")
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s with %q: found %q, want %q", c.promise, c.edits, got, c.want)
		}
	}
}
