package study

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
)

// everything writes a study's samples, each view after its name, and the outcome.
func everything(s *Study) string {
	parts := []string{fmt.Sprint(s.Samples)}
	for _, v := range engine.EachView(s.NumViews()) {
		parts = append(parts, s.View(v).Name+": "+columnsText(s.View(v).Features, s.Data.View(v)))
		if absent := s.Summary.View(v).Absent; absent != nil {
			parts = append(parts, fmt.Sprint("without ", absent))
		}
	}
	parts = append(parts, fmt.Sprint(s.Data.Outcome.Y))
	if unknown := s.Summary.Outcome.Unknown; unknown != nil {
		parts = append(parts, fmt.Sprint("unknown ", unknown))
	}
	return strings.Join(slices.Concat(parts, s.Warnings), " | ")
}

func selecting(selections ...string) (overrides []Override) {
	for _, selection := range selections {
		view, columns, _ := strings.Cut(selection, "=")
		overrides = append(overrides, Override{View: view, Columns: strings.Split(columns, ",")})
	}
	return overrides
}

func TestAnyNumberOfViews(t *testing.T) {
	container, err := filepath.Abs("testdata/study.rds")
	if err != nil {
		t.Fatal(err)
	}
	writeNamed(t, "x", plainX, "z", plainZ, "y", plainY, "wide", wideTable, "rna/data", plainX, "snp/data", plainZ,
		"p", "protein,s4,s2,s1 / p,7,3,1",
		"moreX", plainX+" / s5,1,1 / s6,2,2 / POOL,0,0 / POOL,1,1", "moreZ", plainZ+" / S5,50 / s7,70 / POOL,0", "moreY", "id,y,age / s1,0,30 / s2,1,41 / s3,NA,52 / s4,0,63 / s7,1,74 / s8,1,85",
		"blocks", "id,a,note,g,y / s1,1.5,u,10,0 / s2,,v,20,1 / s3,3.5,u,,1 / s4,4.5,v,40, / s5,,u,,1")
	const all, ab, g, y = "[s1 s2 s3 s4] | ", "a[1.5 2.5 3.5 4.5] b[2 1 7 3] | ", "g[10 20 30 40] | ", "[0 1 1 0]"
	keep := Options{KeepIncomplete: true}
	for _, c := range []struct {
		name, paths string
		o           Options
		want, fault string
	}{
		{name: "one view", paths: "x y", want: all + "x: " + ab + y},
		{name: "three", paths: "x z p y", want: "[s1 s2 s4] | x: a[1.5 2.5 4.5] b[2 1 3] | z: g[10 20 40] | p: p[1 3 7] | [0 1 0] | dropped 1 sample not in p: s3"},
		{name: "nine", paths: "x x x x x x x x x y", fault: "up to 8 views"},
		{name: "files of one name", paths: "rna/data snp/data y", want: all + "rna/data: " + ab + "snp/data: " + g + y},
		{name: "one file twice", paths: "z z y", want: all + "z: " + g + "z#2: " + g + y + " | X and Z have 1 feature of z in common, so they agree by construction: g"},
		{name: "the first view lacks one", paths: "p z y", o: keep, want: "[s4 s2 s1 s3] | p: p[7 3 1 NaN] | without [s3] | z: g[40 20 10 30] | [0 1 0 1]"},
		{name: "samples without an outcome", paths: "moreX moreZ moreY", o: Options{KeepIncomplete: true, Response: "y"},
			want: "[s1 s2 s3 s4 s5 s7] | moreX: a[1.5 2.5 3.5 4.5 1 NaN] b[2 1 7 3 1 NaN] | without [s7] | moreZ: g[10 20 30 40 50 70] | [0 1 0 0 0 1] | unknown [s3 s5] | " +
				"samples were matched by ID, ignoring letter case: s5 in moreX is S5 in moreZ | dropped 1 sample in no view: s8 | " +
				"dropped 1 sample with no outcome and only one view: s6 | dropped 1 sample listed more than once, with no outcome: POOL"},
		{name: "they still need their covariates", paths: "x z moreY", o: Options{KeepIncomplete: true, Adjust: []string{"age"}},
			want: all + "x: " + ab + "z: " + g + "[0 1 0 0] | unknown [s3] | dropped 2 samples in no view: s7, s8"},
		{name: "empty blocks of a wide table", paths: "blocks", o: Options{KeepIncomplete: true, Overrides: selecting("rna=a,no*", "snp=g")},
			want: all + "rna: a[1.5 NaN 3.5 4.5] | without [s2] | snp: g[10 20 NaN 40] | without [s3] | " + y + " | unknown [s4] | dropped 1 sample in no view: s5 | X: left out 1 column of text: note; to use one as 0/1 terms, name it in --columns"},
		{name: "names and numbers part a wide table", paths: "wide", o: Options{Overrides: selecting("snp=g", "1=a", "more=b")},
			want: all + "a: a[1.5 2.5 3.5 4.5] | snp: " + g + "more: b[2 1 7 3] | " + y},
		{name: "selections add up", paths: "wide y", o: Options{Overrides: selecting("rna=a", "snp=g", "rna=b")}, want: all + "rna: " + ab + "snp: " + g + y},
		{name: "a gap in the numbers", paths: "wide", o: Options{Overrides: selecting("1=a", "3=g")}, fault: "give --z-columns"},
		{name: "no selection", paths: "wide", fault: ErrNoViews.Error()},
		{name: "a view by its name", paths: "z p y", o: Options{Overrides: []Override{{View: "P", Transform: Log2}}},
			want: "[s1 s2 s4] | z: g[10 20 40] | p: p[1 2 3] | [0 1 0] | dropped 1 sample not in p: s3"},
		{name: "no such view", paths: "x z y", o: Options{Overrides: []Override{{View: "rna", ID: "id"}}}, fault: `no view "rna"; the views are 1 (x), 2 (z)`},
		{name: "two transforms", paths: "x z y", o: Options{Overrides: []Override{{View: "2", Transform: Log2}, {View: "z", Transform: LogCPM}}}, fault: "--transform twice"},
		{name: "an error names the third view's flag", paths: "x z p y", o: Options{Overrides: []Override{{View: "3", ID: "who"}}}, fault: "for --id 3="},
		{name: "a container", paths: "container", o: Options{Response: "y", KeepIncomplete: true, Overrides: []Override{{View: "protein", Transform: Log2}}},
			want: all + "rna: " + ab + "snp: " + g + "protein: p[1 2 NaN 3] | without [s3] | " + y},
		{name: "its outcome must be chosen", paths: "container", fault: "choose the outcome"},
	} {
		t.Run(c.name, func(t *testing.T) {
			paths := strings.Fields(c.paths)
			if c.paths == "container" {
				paths[0] = container
			}
			s, err := loadTwice(t, onPaths(c.o, paths...))
			if err != nil || c.fault != "" {
				if err == nil || c.fault == "" || !strings.Contains(err.Error(), c.fault) {
					t.Errorf("got the error %v; want %q", err, c.fault)
				}
				return
			}
			if got := everything(s); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			if s.Recipe.NumViews() != s.NumViews() || s.Summary.NumViews() != s.NumViews() || len(s.Sections()) != s.NumViews()+2 {
				t.Errorf("%d views, but %d in the recipe and %d in the summary", s.NumViews(), s.Recipe.NumViews(), s.Summary.NumViews())
			}
			if again, err := Load(t.Context(), s.Options); err != nil || everything(again) != c.want {
				t.Errorf("its options do not give it again: %v", err)
			}
		})
	}
}

func TestNewSamplesOfThreeViews(t *testing.T) {
	container, err := filepath.Abs("testdata/study.rds")
	if err != nil {
		t.Fatal(err)
	}
	writeNamed(t, "x", "id,b / n1,2", "p", "protein,n2,n1 / p,7,3 / q,0,0", "wide", "id,p,g,b / n1,3,,2",
		"y", "id,kind,visit / n1,w,1 / n1,u,2 / n2,V,1", "pool", "id,b / n1,2 / POOL,0 / POOL,1", "poolY", "id,kind / n1,u")
	recipe := Recipe{Family: engine.Multinomial, Response: "kind", ClassNames: []string{"u", "v", "w"}}
	recipe.SetViews([]ViewRecipe{{Columns: []string{"b"}}, {Columns: []string{"g"}}, {Columns: []string{"p"}}})
	for _, c := range []struct {
		o           CohortOptions
		paths, want string
	}{
		{CohortOptions{Subset: "visit=1", Outcome: Source{Path: "y"}}, "x,,p", "[n1 n2] b[2 NaN][true false] g[NaN NaN][false false] p[3 7][true true] [2 1]"},
		{CohortOptions{File: "wide"}, ",,", "[n1] b[2][true] g[NaN][false] p[3][true] []"},
		{CohortOptions{Outcome: Source{Path: "poolY"}}, "pool,,", "[n1] b[2][true] g[NaN][false] p[NaN][false] [0]"},
		{CohortOptions{File: container}, ",,", "[s1 s2 s3 s4] b[2 1 7 3][true true true true] g[NaN NaN NaN NaN][false false false false] p[1 3 NaN 7][true true false true] []"},
	} {
		sources := []CohortSource{{Name: "rna", Features: []string{"b"}}, {Name: "methylation", Features: []string{"g"}}, {Name: "protein", Features: []string{"p"}}}
		for v, path := range strings.Split(c.paths, ",") {
			sources[v].Path = path
		}
		c.o.Recipe = recipe
		c.o.SetViews(sources)
		got, err := LoadCohort(t.Context(), c.o)
		if err != nil {
			t.Fatal(err)
		}
		text := fmt.Sprint(got.Samples)
		for _, v := range engine.EachView(got.NumViews()) {
			text += fmt.Sprint(" ", columnsText(sources[v].Features, got.View(v).Values), got.View(v).Has)
		}
		if text += fmt.Sprint(" ", got.Outcome.Y); text != c.want {
			t.Errorf("got  %s\nwant %s", text, c.want)
		}
	}
}

func TestNewSamplesKeepTheModelsStrata(t *testing.T) {
	writeNamed(t, "x", "id,b / n1,2 / n2,3", "y", "id,t,e,site / n1,NA,NA,B / n2,4,1,a", "other", "id,site / n1,c / n2,a")
	o := CohortOptions{Views: [2]Source{{Path: "x"}}, Features: [2][]string{{"b"}}, Outcome: Source{Path: "y"},
		Recipe: Recipe{Family: engine.Cox, Time: "t", Event: "e", Classes: [2]string{"0", "1"}, OneView: true, Strata: Covariate{"site", []string{"a", "b"}}}}
	got, err := LoadCohort(t.Context(), o)
	if err != nil || !slices.Equal(got.Baseline, []int{1, 0}) || !slices.Equal(got.Outcome.Baseline, []int{0}) || got.NumViews() != 1 {
		t.Errorf("got %+v, %v", got, err)
	}
	o.Outcome.Path = "other"
	if c, err := LoadCohort(t.Context(), o); err != nil || slices.Max(c.Baseline) != len(o.Recipe.Strata.Levels) || !strings.Contains(fmt.Sprint(c.Warnings), "no chance of survival") {
		t.Errorf("a new stratum gave %+v, %v", c, err)
	}
}
