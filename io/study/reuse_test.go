package study

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/table"
)

func TestFeaturesThatAreNotPlainNumbers(t *testing.T) {
	on := func(change Override) Options { change.View = "2"; return Options{Overrides: []Override{change}} }
	half := Options{BelowLimit: HalfLimit}
	const mixed = "id,smoker,g,stage,sex / s1,yes,10,I,m / s2,No,20,II,f / s3,,30,II,f / s4,no,40,I,f"
	for _, c := range []scenario{
		{name: "text that is not named", z: mixed, want: "g[10 20 30 40]", warning: "left out 3 columns of text"},
		{name: "text that is named", z: mixed, o: on(Override{Columns: []string{"g", "smoker", "stage"}}), want: "smoker[1 0 NaN 0] g[10 20 30 40] stage=II[0 1 1 0]", warning: "1 missing value"},
		{name: "too many levels", z: "id,g,t / s1,1,a / s2,2,b / s3,3,c / s4,4,c", o: on(Override{Columns: []string{"g", "t"}}), fault: "t is text with 3 levels"},
		{name: "a view of text", z: "gene,s1,s2,s3,s4 / TP53,WT,mutated,WT,WT / KRAS,mutated,mutated,WT,WT", want: "TP53=mutated[0 1 0 0] KRAS=mutated[1 1 0 0]", warning: "has only text"},
		{name: "genotypes", z: "id,rs1,rs2 / s1,AA,C/T / s2,GA,T/T / s3,ag,T/T / s4,AA,C/C", want: "rs1[0 1 1 0] rs2[1 0 0 2]"},
		{name: "failed calls", z: "id,rs1 / s1,AA / s2,NN / s3,AG / s4,--", want: "rs1[0 NaN 1 NaN]", warning: "2 missing values"},
		{name: "below a limit", z: "id,g,h / s1,< LOD,<0.5 / s2,4,2 / s3,6,3 / s4,BLQ,1", o: half, want: "g[2 4 6 2] h[0.25 2 3 1]"},
		{name: "below a limit, in logs", z: "id,g / s1,< LOD / s2,-1 / s3,6 / s4,2", o: half, fault: "negative values"},
		{name: "presence", z: "id,g,h,k / s1,0,1,0 / s2,0,0,0 / s3,5,2, / s4,0,0,1", o: on(Override{MinPresent: 0.5}), want: "h[1 0 2 0]"},
		{name: "nothing is present", z: "id,g / s1,0 / s2,0 / s3,5 / s4,0", o: on(Override{MinPresent: 0.5}), fault: "lower --z-min-present"},
		// s2 is s1 in other units, and the 0 of s3 counts as 2.
		{name: "log-ratios", z: "id,g,h / s1,1,4 / s2,0.2,0.8 / s3,0,4 / s4,3,3", o: on(Override{Transform: CLR}), want: "g[-0.6931 -0.6931 -0.3466 0] h[0.6931 0.6931 0.3466 0]"},
	} {
		c.run(t, func(s *Study) string { return columnsText(s.Views[1].Features, s.Data.Views[1]) })
	}
}

// TestNewSamplesAreCodedAsInTraining trains on the table old, and reads the table new for the features wanted.
func TestNewSamplesAreCodedAsInTraining(t *testing.T) {
	const taxa = "id,a,b,c,rare / s1,1,4,2,0 / s2,2,0,1,0 / s3,3,1,1,9 / s4,5,2,0,0"
	const genes = "id,ENSG00000000001.4,ENSG00000000002.1 / s1,1,2 / s2,2,1 / s3,3,7 / s4,4,3"
	const pairs = "probe,symbol / p1,a / p2,b / p3,b"
	clr := Override{Transform: CLR, MinPresent: 0.5}
	for _, c := range []struct {
		name, old, new, wanted, want, warning string
		view                                  Override
		train                                 Options
		predict                               CohortOptions
	}{
		{name: "log-ratios ignore other features", old: taxa, view: clr, new: "id,other,c,b,a / n1,99,2,4,1", wanted: "a b", want: "a[-0.6931] b[0.6931]"},
		{name: "log-ratios without a feature", old: taxa, view: clr, new: "id,b,a / n1,4,1", wanted: "a", want: "a[-0.6931]", warning: "--zero-absent"},
		{name: "log-ratios with a zero", old: taxa, view: clr, new: "id,b,a / n1,4,4", predict: CohortOptions{ZeroAbsent: true}, wanted: "c", want: "c[-0.4621]", warning: "as 0"},
		{name: "no feature to be seen", old: taxa, new: "id,q / n1,4", predict: CohortOptions{ZeroAbsent: true}, wanted: "a", want: "none of the model's features"},
		{name: "versions", old: genes, new: "id,ENSG00000000002,ENSG00000000001.11 / n1,5,6", wanted: "ENSG00000000001.4 ENSG00000000002.1", want: "ENSG00000000001.4[6] ENSG00000000002.1[5]", warning: "took"},
		{name: "probes for genes", old: taxa, new: "id,p1,p2,p3 / n1,5,6,8", predict: CohortOptions{Rename: "pairs"}, wanted: "a b", want: "a[5] b[7]", warning: "their mean: b"},
		{name: "the renaming of training", old: "id,p1,p2 / s1,1,1 / s2,2,4 / s3,5,2 / s4,1,3", train: Options{Rename: "pairs"}, new: "id,p2,p1 / n1,5,6", wanted: "a", want: "a[6]"},
		{name: "genes for probes", old: "id,p1 / s1,1 / s2,2 / s3,5 / s4,1", new: "id,a / n1,5", predict: CohortOptions{Rename: "pairs"}, wanted: "p1", want: "p1[5]", warning: "took a for p1"},
		{name: "levels", old: "id,smoker,sex / s1,yes,f / s2,no,m / s3,no,m / s4,no,f", new: "id,sex,smoker / n1,M,1 / n2,x,0", wanted: "smoker sex=m", want: "smoker[1 0] sex=m[1 NaN]", warning: "not seen sex = x"},
		{name: "the allele of training", old: "id,rs1 / s1,AA / s2,AG / s3,AA / s4,AA", new: "id,rs1 / n1,GG / n2,AG", wanted: "rs1", want: "rs1[2 1]"},
		{name: "another strand", old: "id,rs1 / s1,AA / s2,AG / s3,AA / s4,AA", new: "id,rs1 / n1,CC / n2,TC", wanted: "rs1", want: "other strand"},
		{name: "the least value of training", old: taxa, train: Options{BelowLimit: HalfLimit}, new: "id,a / n1,<LOD / n2,80", wanted: "a", want: "a[0.5 80]"},
	} {
		t.Run(c.name, func(t *testing.T) {
			writeNamed(t, "old", c.old, "new", c.new, "y", plainY, "pairs", pairs)
			c.train.Overrides = []Override{c.view}
			s, err := Load(t.Context(), onPaths(c.train, "old", "y"))
			if err != nil {
				t.Fatal(err)
			}
			o, wanted := c.predict, strings.Fields(c.wanted)
			if o.Recipe = s.Recipe; s.Views[0].Alleles != nil {
				o.Recipe.Views[0].Alleles = map[string]table.Alleles{"rs1": s.Views[0].Alleles[0]}
			}
			o.Recipe.Views[0] = o.Recipe.Views[0].For(wanted)
			o.SetViews([]CohortSource{{Source: Source{Path: "new"}, Features: wanted, Extra: []string{"nowhere"}}})
			got, err := LoadCohort(t.Context(), o)
			if err != nil {
				if !strings.Contains(err.Error(), c.want) {
					t.Fatal(err)
				}
				return
			}
			text, warnings := columnsText(wanted, got.Views[0]), strings.Join(got.Warnings, "\n")
			if text != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" || got.Absent[0] != nil || got.Views[0].Cols() != len(wanted)+1 {
				t.Errorf("got %s, %q, absent %v", text, warnings, got.Absent[0])
			}
		})
	}
}

func TestNewOutcomes(t *testing.T) {
	pooled := Recipe{Family: engine.Logistic, Response: "y", Classes: [2]string{"G1", "G3 or G4"}, Pooled: []string{"G3", "G4"}}
	matched := Recipe{Family: engine.Matched, Response: "y", Classes: [2]string{"0", "1"}, Strata: Covariate{Name: "set"}}
	entered := Recipe{Family: engine.Cox, Time: "t", Event: "e", Entry: "a", Classes: [2]string{"0", "1"}}
	for _, c := range []struct {
		name, y, positive, want string
		recipe                  Recipe
	}{
		{name: "pooled classes", y: outcomeFile("y", "G4|G1|g3|G1"), recipe: pooled, want: "[0 1 2 3] [1 0 1 0] [] [] []"},
		{name: "other labels", y: outcomeFile("y", "hi|lo|mid|lo"), positive: "hi,mid", recipe: pooled, want: "[0 1 2 3] [1 0 1 0] [] [] []"},
		{name: "sets of their own", y: outcomeFile("y,set", "0,q|1,q|1,|0,p"), recipe: matched, want: "[0 1 3] [0 1 0] [1 1 0] [] []"},
		{name: "no sets", y: plainY, recipe: matched, want: "[] [] [] [] [the outcomes are not used"},
		{name: "entries", y: outcomeFile("a,t,e", "1,5,1|1,-1,0|0,2,1|3,7,0"), recipe: entered, want: "[0 2 3] [5 2 7] [] [1 0 3] [the outcomes of 1 sample whose t is negative"},
		{name: "no entries", y: outcomeFile("t,e", "5,1|1,0|2,1|7,0"), recipe: entered, want: "[0 1 2 3] [5 1 2 7] [] [] [y has no a"},
	} {
		writeFiles(t, plainX, plainZ, c.y)
		got, err := LoadCohort(t.Context(), CohortOptions{Views: [2]Source{{Path: "x"}}, Outcome: Source{Path: "y"}, Recipe: c.recipe, Positive: c.positive})
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if text := fmt.Sprint(got.Known, got.Outcome.Y, got.Outcome.Baseline, got.Outcome.Entry, got.Warnings); len(got.Samples) != 4 || !strings.HasPrefix(text, c.want) {
			t.Errorf("%s: got %s", c.name, text)
		}
	}
}

func TestJoinCopyLeavesTheFilesWhole(t *testing.T) {
	o := withFiles(t, Options{Response: "y"}, plainX, plainZ, outcomeFile("y,w", "0,1.5|1,2|1,3|0,5"))
	files, err := Read(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	first, err := files.JoinCopy(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"x", "z", "y"} {
		if err := os.Remove(name); err != nil {
			t.Fatal(err)
		}
	}
	other := first.Options
	other.Response, other.Subset, other.Views[0], other.Views[1] = "w", "sample!=s2", other.Views[1], other.Views[0]
	other.Views[1].Transform = Log2
	if s, err := files.JoinCopy(t.Context(), other); err != nil || values(s) != "g[10 30 40] | a[1.322 2.17 2.459] b[1.585 3 2] | [1.5 3 5]" {
		t.Errorf("got %v, %v", s, err)
	}
	if last, err := files.Join(t.Context(), o); err != nil || values(last) != plainValues || values(first) != plainValues {
		t.Errorf("got %v, %v", last, err)
	}
}

func TestARecipeFindsItsFilesAndGivesItsStudyAgain(t *testing.T) {
	writeNamed(t, "a/data/x", "id,p1,p2,p3,p4 / s1,1,2,0,1 / s2,<LOD,1,0,2 / s3,3,7,0,3 / s4,4,3,1,4", "a/pairs", "p1,g1 / p2,g2 / p3,g3", "a/list", "g2 / g1 / g3",
		"a/data/y", "id,code,o,a,t,e,site / q,s1,1,2,6,1,u / r,s2,1,1,3,0,u / s,s3,2,2,4,2,v / t,s4,0,3,7,0,v")
	t.Chdir("a")
	o := onPaths(Options{Time: "t", Event: "e", Origin: "o", Entry: "a", Positive: "1,2", Batch: "site", Subset: "t>=3", Rename: "pairs", BelowLimit: HalfLimit,
		Overrides: []Override{{Transform: CLR, MinPresent: 0.5, FeaturesIn: "list"}}}, "data/x", "data/y")
	o.Outcome.ID = "code"
	s, err := Load(t.Context(), o)
	if err != nil || !slices.Equal(s.Views[0].Features, []string{"g1", "g2"}) {
		t.Fatalf("got %v, %v", s, err)
	}
	const args = "data/x data/y --positive 1,2 --time t --event e --origin o --entry a --batch site --subset t>=3 --rename pairs --below-limit half " +
		"--x-transform clr --x-features-in list --x-min-present 0.5 --y-id code"
	if got := strings.Join(s.Options.Args(), " "); got != args {
		t.Errorf("got %s", got)
	}
	var saved Recipe
	if text, err := json.Marshal(s.Recipe); err != nil || json.Unmarshal(text, &saved) != nil {
		t.Fatal(err)
	}
	reopen := func(modelPath string) *Study {
		t.Helper()
		o, err := saved.Locate(saved.Complete(Options{}), modelPath)
		if err != nil {
			t.Fatal(err)
		}
		again, err := Load(t.Context(), o)
		if err != nil || !reflect.DeepEqual(again.Data, s.Data) {
			t.Fatalf("got %v, %v", again, err)
		}
		return again
	}
	t.Chdir("..")
	if changes := saved.Changes(reopen("elsewhere/model.json").Recipe); changes != nil {
		t.Errorf("got %v", changes)
	}
	if err := os.Rename("a", "b"); err != nil {
		t.Fatal(err)
	}
	if _, err := saved.Locate(Options{}, "model.json"); err == nil || !strings.Contains(err.Error(), filepath.Join("a", "data", "x")) {
		t.Errorf("got %v", err)
	}
	text, err := os.ReadFile("b/data/y")
	if err != nil || os.WriteFile("b/data/y", append(text, '\n'), 0o600) != nil {
		t.Fatal(err)
	}
	if changes := saved.Changes(reopen("b/model.json").Recipe); len(changes) != 1 || !strings.Contains(changes[0].String(), "y has changed") {
		t.Errorf("got %v", changes)
	}
}
