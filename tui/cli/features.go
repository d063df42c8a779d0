package cli

import (
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// findFeatures turns a flag's values into columns. A value is split at its
// commas only if it is not itself a feature's name.
func findFeatures(st *study.Study, flag string, values []string) (columns [2][]int, err error) {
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
				return columns, usagef("%s: neither view has a feature named %q%s", flag, name, suggestFeature(st, name))
			case 1:
				columns[matches[0].view] = append(columns[matches[0].view], matches[0].column)
			default:
				return columns, usagef("%s: both views have a feature named %q: write X:%s or Z:%s", flag, name, name, name)
			}
		}
	}
	return columns, nil
}

type featureMatch struct {
	view   engine.View
	column int
}

// matchFeature finds X:NAME or Z:NAME in that view, or else the whole name in either.
func matchFeature(st *study.Study, name string) (matches []featureMatch) {
	prefix, rest, _ := strings.Cut(name, ":")
	for _, v := range engine.Views() {
		if strings.EqualFold(prefix, v.String()) {
			if j := slices.Index(st.Views[v].Features, rest); j >= 0 {
				return []featureMatch{{v, j}}
			}
		}
		if j := slices.Index(st.Views[v].Features, name); j >= 0 {
			matches = append(matches, featureMatch{v, j})
		}
	}
	return matches
}

// suggestFeature offers the shortest name that holds the given one, in any letter case.
func suggestFeature(st *study.Study, name string) string {
	name, best := strings.ToLower(name), ""
	for _, view := range st.Views {
		for _, feature := range view.Features {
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
