package cli

import (
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// findFeatures turns a flag's values into columns. A value is split at its
// commas only if it is not itself a feature's name.
func findFeatures(st *study.Study, flag string, values []string) (columns [][]int, err error) {
	columns = make([][]int, st.NumViews())
	for _, value := range values {
		names := []string{value}
		if len(matchFeature(st, value)) == 0 {
			names = strings.Split(value, ",")
		}
		for _, name := range names {
			name = strings.TrimSpace(name)
			matches := matchFeature(st, name)
			switch len(matches) {
			case 0:
				return columns, usagef("%s: no view has a feature named %q%s", flag, name, suggestFeature(st, name))
			case 1:
				columns[matches[0].view] = append(columns[matches[0].view], matches[0].column)
			default:
				return columns, usagef("%s: several views have a feature named %q: write %s", flag, name, qualifiedNames(matches, name))
			}
		}
	}
	return columns, nil
}

type featureMatch struct {
	view   engine.View
	column int
}

func qualifiedNames(matches []featureMatch, name string) string {
	choices := make([]string, len(matches))
	for k, match := range matches {
		choices[k] = match.view.String() + ":" + name
	}
	return strings.Join(choices, " or ")
}

// matchFeature finds VIEW:NAME in that view, or else the whole name in any. A
// name such as 1:12345 is read whole if a view has it, as variants are named so.
func matchFeature(st *study.Study, name string) (matches []featureMatch) {
	for _, v := range engine.EachView(st.NumViews()) {
		if j := slices.Index(st.View(v).Features, name); j >= 0 {
			matches = append(matches, featureMatch{v, j})
		}
	}
	prefix, rest, _ := strings.Cut(name, ":")
	v, err := study.FindView(st.ViewNames(), prefix)
	if err != nil || len(matches) > 0 && !strings.EqualFold(prefix, v.String()) {
		return matches
	}
	if j := slices.Index(st.View(v).Features, rest); j >= 0 {
		return []featureMatch{{v, j}}
	}
	return matches
}

// suggestFeature offers the shortest name that holds the given one, in any letter case.
func suggestFeature(st *study.Study, name string) string {
	name, best := strings.ToLower(name), ""
	for _, v := range engine.EachView(st.NumViews()) {
		for _, feature := range st.View(v).Features {
			if name != "" && (best == "" || len(feature) < len(best)) && strings.Contains(strings.ToLower(feature), name) {
				best = feature
			}
		}
	}
	if best == "" {
		return ""
	}
	return `; did you mean "` + best + `"?`
}
