package study

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
)

func TestCohorts(t *testing.T) {
	features := [2][]string{{"b", "HLA-A"}, {"g"}}
	binary := Recipe{Family: engine.Logistic, Response: "y", Classes: [2]string{"not u", "u"}, Rest: []string{"v", "w"}}
	adjusted := Recipe{Family: engine.Poisson, Response: "y", Offset: "o", Covariates: []Covariate{{Name: "site", Levels: []string{"A", "B", "C"}}}}
	const x, z = "id,HLA-A,other,b / n1,1,text,2 / n2,3,0,4", "gene,n3,n2 / h,0,0 / g,6,5"
	const both = "[n1 n2 n3] b[2 4 NaN] HLA-A[1 3 NaN] g[NaN 5 6] [[true true false] [false true true]]"
	const onlyX = "[n1 n2] b[2 4] HLA-A[1 3] g[NaN NaN] [[true true] [false false]]"
	for _, c := range []struct {
		name, x, z, y string
		recipe        Recipe
		want          string
	}{
		{name: "either view", x: x, z: z, want: both},
		{name: "one view", x: x, want: onlyX},
		{name: "one sample in a column", z: "gene,n1 / h,0 / g,6", want: "[n1] b[NaN] HLA-A[NaN] g[6] [[false] [true]]"},
		{name: "one sample without an ID", x: "b,HLA.A / 2,1", z: "g / 6", want: "[1] b[2] HLA-A[1] g[6] [[true] [true]]"},
		{name: "two samples with the same genes", x: "gene,n1 / b,2 / HLA-A,1 / g,0", z: "gene,n2 / b,0 / HLA-A,0 / g,6",
			want: "[n1 n2] b[2 NaN] HLA-A[1 NaN] g[NaN 6] [[true false] [false true]]"},
		{name: "an absent feature", x: "id,b / n1,2", want: "[n1] b[2] HLA-A[NaN] g[NaN] [[true] [false]] absent [HLA-A]"},
		{name: "one wide table", x: "id,g,b,HLA-A / n1,6,2,1 / n2,,4,3", z: "=x", y: "=x", recipe: binary,
			want: "[n1 n2] b[2 4] HLA-A[1 3] g[6 NaN] [[true true] [true false]]"},
		{name: "some outcomes", x: x, z: z, y: "id,y / n9,v / n3,U / n1,w / n2,NA", recipe: binary, want: both + " known [0 2] [0 1] []"},
		{name: "an unknown class", x: x, y: "id,y / n1,q / n2,u", recipe: binary, want: `has not seen the class "q"`},
		{name: "no outcome column", x: x, y: "id,status / n1,u", recipe: binary, want: "has no y"},
		{name: "no events yet", x: x, y: "id,t,e / n1,3,0 / n2,4,0", recipe: Recipe{Family: engine.Cox, Time: "t", Event: "e", Classes: [2]string{"0", "1"}},
			want: onlyX + " known [0 1] [3 4] [false false]"},
		{name: "covariates", x: x, z: z, y: "id,site,o / n1,c,0.5 / n2,A,1", recipe: adjusted,
			want: "[n1 n2] b[2 4] HLA-A[1 3] g[NaN 5] [[true true] [false true]] B[0 0] C[1 0] [0.5 1]"},
		{name: "an unknown level", x: x, y: "id,site,o / n1,D,0.5 / n2,A,1", recipe: adjusted, want: onlyX + " B[NaN 0] C[NaN 0] [0.5 1]"},
		{name: "no covariates", x: x, recipe: adjusted, want: "needs each sample's site, o"},
		{name: "totals take in every feature", z: "gene,n1 / h,999997 / g,3", recipe: Recipe{Views: [2]ViewRecipe{1: {Transform: LogCPM}}},
			want: "[n1] b[NaN] HLA-A[NaN] g[2] [[false] [true]]"},
		{name: "a sample twice", x: x + " / n1,0,0,0", want: "n1 twice"},
	} {
		t.Run(c.name, func(t *testing.T) {
			paths := writeFiles(t, c.x, c.z, c.y)
			got, err := LoadCohort(t.Context(), CohortOptions{Views: [2]Source{{Path: paths[0]}, {Path: paths[1]}}, Outcome: Source{Path: paths[2]}, Recipe: c.recipe, Features: features})
			if err != nil {
				if !strings.Contains(err.Error(), c.want) {
					t.Errorf("got the error %q; want %q", err, c.want)
				}
				return
			}
			text := fmt.Sprint(got.Samples, " ", columnsText(features[0], got.Views[0]), " ", columnsText(features[1], got.Views[1]), " ", got.Has)
			if got.Absent[0] != nil {
				text += fmt.Sprint(" absent ", got.Absent[0])
			}
			if got.Known != nil {
				text += fmt.Sprint(" known ", got.Known, got.Outcome.Y, got.Outcome.Event)
			}
			if got.Covariates != nil {
				text += fmt.Sprint(" ", columnsText([]string{"B", "C"}, got.Covariates), " ", got.Offset)
			}
			if text != c.want {
				t.Errorf("got  %s\nwant %s", text, c.want)
			}
		})
	}
}
