package validate

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/internal/vec"
)

// classes is an outcome whose cases come first.
func classes(cases, controls int) *engine.Data {
	return &engine.Data{Outcome: engine.Outcome{Family: engine.Logistic, Y: slices.Concat(vec.Ones(cases), make([]float64, controls))}}
}

func survival(events, censored int) *engine.Data {
	event := slices.Concat(slices.Repeat([]bool{true}, events), make([]bool, censored))
	return &engine.Data{Outcome: engine.Outcome{Family: engine.Cox, Y: vec.Ones(len(event)), Event: event}}
}

func letters(word string) []string { return strings.Split(word, "") }

func TestFoldsAreBalancedPartitions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cases, controls := rapid.IntRange(2, 40).Draw(t, "cases"), rapid.IntRange(2, 40).Draw(t, "controls")
		scheme := Scheme{Folds: rapid.IntRange(2, 12).Draw(t, "folds"), Repeats: 2, Seed: rapid.Uint64().Draw(t, "seed")}
		plan := must(scheme.Plan(classes(cases, controls), nil))
		folds := min(scheme.Folds, cases, controls)
		if len(plan.Splits) != 2*folds || (folds < scheme.Folds) != (len(plan.Notes) == 1) {
			t.Fatalf("%d splits, with the notes %q", len(plan.Splits), plan.Notes)
		}
		for repeat := range slices.Chunk(plan.Splits, folds) {
			tested := make([]int, cases+controls)
			for _, split := range repeat {
				heldCases, _ := slices.BinarySearch(split.Test, cases)
				for _, share := range [][2]int{{heldCases, cases}, {len(split.Test) - heldCases, controls}, {len(split.Test), cases + controls}} {
					if gap := share[0]*folds - share[1]; gap <= -folds || gap >= folds {
						t.Fatalf("%s has %d of %d", split.Name, share[0], share[1])
					}
				}
				if both := slices.Compact(slices.Sorted(slices.Values(slices.Concat(split.Train, split.Test)))); len(both) != len(tested) || len(split.Train)+len(split.Test) != len(both) {
					t.Fatalf("%s is not a partition: %v", split.Name, split)
				}
				for _, i := range split.Test {
					tested[i]++
				}
			}
			if slices.Min(tested) != 1 || slices.Max(tested) != 1 {
				t.Fatalf("times held out: %v", tested)
			}
		}
	})
}

func TestSeedChoosesTheFolds(t *testing.T) {
	plan := func(seed uint64) []Split {
		return must(Scheme{Seed: seed, Repeats: 2}.Plan(classes(20, 20), nil)).Splits
	}
	if !reflect.DeepEqual(plan(1), plan(1)) || reflect.DeepEqual(plan(1), plan(2)) || slices.Equal(plan(1)[0].Test, plan(1)[5].Test) {
		t.Error("folds must follow the seed, and differ between repeats")
	}
}

func TestGroupsStayTogether(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Either each group has one class, or the groups cut across the classes.
		var groups []string
		matched := rapid.Bool().Draw(t, "matched")
		for i := range 60 {
			group := fmt.Sprint(i/30, rapid.IntRange(0, 3).Draw(t, "member"), i%6)
			if matched {
				group = group[1:]
			}
			groups = append(groups, group)
		}
		scheme := Scheme{Groups: groups, Repeats: 3, TestSize: rapid.SampledFrom([]int{0, 1, 15}).Draw(t, "test size")}
		for _, split := range must(scheme.Plan(classes(30, 30), nil)).Splits {
			for _, i := range split.Test {
				if slices.ContainsFunc(split.Train, func(j int) bool { return groups[j] == groups[i] }) {
					t.Fatalf("%s divides group %s", split.Name, groups[i])
				}
			}
			if scheme.TestSize == 0 && (split.Test[0] >= 30 || slices.Max(split.Test) < 30) {
				t.Fatalf("%s lacks a class: %v", split.Name, split.Test)
			}
		}
	})
}

func TestSurvivalFoldsAreCappedByEventsAlone(t *testing.T) {
	if plan := must(Scheme{}.Plan(survival(20, 1), nil)); len(plan.Splits) != 5 {
		t.Errorf("one censored time gives %d folds", len(plan.Splits))
	}
	plan := must(Scheme{}.Plan(survival(3, 20), nil))
	if want := []string{"using 3 folds, not 5, because the number of samples with an event is 3"}; !slices.Equal(plan.Notes, want) {
		t.Errorf("notes = %q", plan.Notes)
	}
	for _, split := range plan.Splits {
		if events, _ := slices.BinarySearch(split.Test, 3); events != 1 {
			t.Errorf("%s has %d events", split.Name, events)
		}
	}
}

func TestGivenSplits(t *testing.T) {
	tests := func(s Scheme, rows ...int) (tests [][]int) {
		for _, split := range must(s.Plan(classes(3, 3), rows)).Splits {
			tests = append(tests, split.Test)
		}
		return tests
	}
	for _, c := range [][2][][]int{
		{tests(Scheme{Assigned: letters("bacbac")}), {{0, 3}, {1, 4}, {2, 5}}},
		{tests(Scheme{Assigned: letters("bacbac")}, 0, 1, 3, 4), {{0, 3}, {1, 4}}},
		{tests(Scheme{Holdout: []bool{true, false, false, false, true, true}}), {{0, 4, 5}}},
	} {
		if !reflect.DeepEqual(c[0], c[1]) {
			t.Errorf("held out %v, want %v", c[0], c[1])
		}
	}
}

func TestRandomSplitsAreStratified(t *testing.T) {
	plan := must(Scheme{TestSize: 9, Repeats: 30}.Plan(classes(15, 31), nil))
	if want := "30 stratified random splits with 9 samples held out"; plan.Description != want || len(plan.Splits) != 30 {
		t.Errorf("%d splits, described as %q", len(plan.Splits), plan.Description)
	}
	for _, split := range plan.Splits {
		if cases, _ := slices.BinarySearch(split.Test, 15); cases != 3 || len(split.Test) != 9 {
			t.Errorf("%s holds out %v", split.Name, split.Test)
		}
	}
}

func TestBadSchemesAreExplained(t *testing.T) {
	for want, scheme := range map[string]Scheme{
		"at least 2 folds":                  {Folds: 1},
		"repeats must be":                   {Repeats: MaxRepeats + 1},
		"2 group or fold labels":            {Groups: letters("ab")},
		"0 group or fold labels":            {Holdout: []bool{}},
		"only one of":                       {Assigned: letters("abcabc"), TestSize: 2},
		"cannot be repeated":                {Assigned: letters("abcabc"), Repeats: 2},
		"in the same fold":                  {Assigned: letters("aaaaaa")},
		"in the same class":                 {Assigned: letters("aaabbb")},
		"has no samples":                    {Holdout: make([]bool, 6)},
		"cannot hold out 5 of 6":            {TestSize: 5},
		`group "q" has samples both`:        {Assigned: letters("abcabc"), Groups: letters("qqrstu")},
		"groups in the smaller class is 1,": {Groups: letters("aaabcd")},
	} {
		if _, err := scheme.Plan(classes(3, 3), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}
