package study

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
)

// followUpText writes the samples and all of their outcome.
func followUpText(s *Study) string {
	o := s.Data.Outcome
	text := fmt.Sprint(s.Samples, " ", o.Family, " ", o.Y)
	for _, part := range []any{o.Event, o.Entry, o.Baseline, s.Data.Batch} {
		if written := fmt.Sprint(part); written != "[]" {
			text += " " + written
		}
	}
	if s.Covariates != nil {
		text += " " + columnsText(s.Covariates, s.Data.Covariates)
	}
	return text
}

func TestFollowUp(t *testing.T) {
	const all, events = "[s1 s2 s3 s4] cox ", " [true false true false]"
	const days, without2 = all + "[1 31 366 13]" + events, "[s1 s3 s4] cox [5 2 7] [true true false]"
	plain, dated := Options{Time: "t", Event: "e"}, Options{Time: "t", Origin: "o", Event: "e"}
	dates := func(origin string, ends ...string) string {
		var rows []string
		for k, end := range ends {
			rows = append(rows, fmt.Sprintf("%q,%q,%d", origin, end, 1-k%2))
		}
		return outcomeFile("o,t,e", strings.Join(rows, "|"))
	}
	iso := dates("2020-01-01", "2020-01-02", "2020-02-01", "2021-01-01", "2020-01-14")
	for _, c := range []scenario{
		{name: "ISO dates", y: iso, o: dated, want: days},
		{name: "days first", y: dates("01.01.2020", "02.01.2020", "01.02.2020", "01.01.2021", "14.01.2020"), o: dated, want: days},
		{name: "months first", y: dates("1/1/2020", "1/2/2020", "2/1/2020", "1/1/2021", "1/14/2020"), o: dated, want: days},
		{name: "months by name", y: dates("01JAN2020", "2-Jan-2020", "Feb 1, 2020", "1 January 2021", "14jan2020"), o: dated, want: days},
		{name: "eight digits", y: dates("20200101", "20200102", "20200201", "20210101", "20200114"), o: dated, want: days},
		{name: "times of day", y: dates("2020-01-01 06:00", "2020-01-01T18:00:00Z", "2020-01-02 6:00 PM", "2020-01-03 06:00:00", "2020-01-02"), o: dated, want: all + "[0.5 1.5 2 0.75]" + events},
		{name: "either order", y: dates("1/1/2020", "1/2/2020", "2/1/2020", "1/1/2021", "1/4/2020"), o: dated, fault: "day or its month first"},
		{name: "both orders", y: dates("1/1/2020", "13/2/2020", "2/1/2020", "1/1/2021", "1/14/2020"), o: dated, fault: `"1/14/2020" is not a date like the others`},
		{name: "no century", y: dates("01-Jan-20", "02-Jan-20", "01-Feb-20", "01-Jan-21", "14-Jan-20"), o: dated, fault: "year of four digits"},
		{name: "dates without an origin", y: iso, o: plain, fault: "t holds dates, not durations"},
		{name: "a duration after a date", y: dates("2020-01-01", "1", "2", "3", "4"), o: dated, fault: "leave out --origin"},
		{name: "ages", y: dates("50", "51", "81", "416", "63"), o: dated, want: days},
		{name: "a negative time", y: outcomeFile("t,e", "5,1|-1,0|2,1|7,0"), o: plain, want: without2, warning: "negative or infinite: s2"},
		{name: "an infinite time", y: outcomeFile("t,e", "5,1|-Inf,0|2,1|7,0"), o: plain, want: without2, warning: "negative or infinite: s2"},
		{name: "an infinite time gives way", y: outcomeFile("d,t,e", "5,,1|-Inf,1,0|2,,1|-Inf,7,0"), o: Options{Time: "d,t", Event: "e"}, want: all + "[5 1 2 7]" + events},
		{name: "the visit before the death", y: outcomeFile("d,t,e", "5,3,1|,1,0|2,,1|,7,0"), o: Options{Time: "t,d", Event: "e"}, want: all + "[3 1 2 7]" + events, warning: "later d: s1; if that is the time of the event, give --time d,t"},
		{name: "entry and exit as two times", y: outcomeFile("a,t,e", "1,5,1|0,1,0|1,2,1|3,7,0"), o: Options{Time: "a,t", Event: "e"}, want: all + "[1 0 1 3]" + events, warning: "--time t with --entry a"},
		{name: "delayed entry", y: outcomeFile("a,t,e", "1,5,1|1,1,0|0,2,1|3,7,0"), o: Options{Time: "t", Entry: "a", Event: "e"}, want: without2 + " [1 0 3]", warning: "t is not after their a: s2"},
		{name: "entry from an origin", y: outcomeFile("o,a,t,e", "1,2,6,1|1,,1,0|2,2,4,1|0,3,7,0"), o: Options{Time: "t", Entry: "a", Origin: "o", Event: "e"}, want: without2 + " [1 0 3]", warning: "with no a: s2"},
		{name: "visits before a death may differ", y: outcomeFile("d,t,e", "5,3,1|,1,0|2,,1|,7,0") + " / s1,5,4,1", o: Options{Time: "d,t", Event: "e"}, want: all + "[5 1 2 7]" + events, warning: "earlier t: s1"},
		{name: "two causes", y: outcomeFile("t,e", "5,1|1,0|2,2|7,3"), o: Options{Time: "t", Event: "e", Positive: "1,2"}, want: all + "[5 1 2 7]" + events},
	} {
		c.run(t, followUpText)
	}
}

func TestClinicalTables(t *testing.T) {
	const all = "[s1 s2 s3 s4] "
	const forms = "id,form,sex,age,y / s1,a,F,50, / s1,b,,,0 / s2,a,F,60, / s2,b,,,1 / s3,a,F,70,1 / s3,b,,70.0, / s4,a,M,80, / s4,b,,,0"
	matched := Options{Response: "y", Strata: "set"}
	for _, c := range []scenario{
		{name: "forms", y: forms, o: Options{Response: "y", Adjust: []string{"age"}}, want: all + "logistic [0 1 1 0] age[50 60 70 80]"},
		{name: "a subset on another form", y: forms, o: Options{Response: "y", Subset: "sex=F"}, want: "[s1 s2 s3] logistic [0 1 1]"},
		{name: "a visit lends nothing to another", y: forms, o: Options{Response: "y", Subset: "form=b"}, want: "[s1 s2 s4] logistic [0 1 0]", warning: "with no y: s3"},
		{name: "rows that differ", y: forms + " / s3,c,,71,1", o: Options{Response: "y", Adjust: []string{"age"}}, fault: "s3 twice, with age as 70 (line 6, column 4) and as 71"},
		{name: "rows that differ where it does not matter", y: forms + " / s4,c,,81,0", o: Options{Response: "y"}, want: all + "logistic [0 1 1 0]"},
		{name: "two grades", y: outcomeFile("y", "G1|G3|G4|G2"), o: Options{Positive: "g4,G3"}, want: all + "logistic [0 1 1 0]"},
		{name: "every class", o: Options{Positive: "0, 1"}, fault: "names every class"},
		{name: "matched sets", y: outcomeFile("y,set", "0,b|1,b|1,a|0,a"), o: matched, want: all + "clogit [0 1 1 0] [1 1 0 0]"},
		{name: "no set with both", y: outcomeFile("y,set", "0,a|1,b|1,b|0,a"), o: matched, fault: "nothing to compare"},
		{name: "a set without a case", y: outcomeFile("y,set", "0,a|1,a|0,b|0,b"), o: matched, want: all + "clogit [0 1 0 0] [0 0 1 1]", warning: "a case and a control: b"},
		{name: "a matching factor", y: outcomeFile("y,set,age", "0,b,1|1,b,1|1,a,2|0,a,2"), o: Options{Response: "y", Strata: "set", Adjust: []string{"age"}}, fault: "the matching has adjusted for it"},
		{name: "batches", y: outcomeFile("y,site", "0,b|1,B|1,a|0,a"), o: Options{Batch: "site"}, want: all + "logistic [0 1 1 0] [1 1 0 0]"},
		{name: "one batch", y: outcomeFile("y,site", "0,a|1,a|1,a|0,a"), o: Options{Batch: "site"}, fault: "leave out --batch"},
	} {
		c.run(t, followUpText)
	}
}

func TestMergedRowsCountOnce(t *testing.T) {
	scenario{y: plainY + " / s1,0 / s2,1", want: "4"}.run(t, func(s *Study) string { return fmt.Sprint(s.Summary.Outcome.Table.Samples) })
}

func TestSubsetOperators(t *testing.T) {
	const y = "id,y,age,site,seen,age>65 / s1,1.5,50,A,2020-01-05,no / s2,2.5,60,B,2020-03-01,no / s3,0.5,70,C,2021-01-01,yes / s4,4,80,,2019-12-31,yes"
	for condition, c := range map[string]scenario{
		"age>60":          {want: "[s3 s4]"},
		"age >= 60":       {want: "[s2 s3 s4]"},
		"age<70":          {want: "[s1 s2]"},
		"age<=70":         {want: "[s1 s2 s3]"},
		"age!=50,80":      {want: "[s2 s3]"},
		"site!=a":         {want: "[s2 s3]", warning: "with no site: s4"},
		"seen<2020-03-01": {want: "[s1 s4]"},
		"age>65=yes":      {want: "[s3 s4]"},
		"sample!=s2":      {want: "[s1 s3 s4]"},
		"Sample=S1,s03":   {want: "[s1 s3]"},
		"id!=s1,s4":       {want: "[s2 s3]"},
		"sample!=s9":      {fault: `no sample "s9"`},
		"site!=D":         {fault: `no sample has site = "D"`},
		"site>A":          {fault: "compares numbers or dates"},
		"age>old":         {fault: "takes one number"},
		"age>80":          {fault: "no sample has age>80"},
		"age":             {fault: "in quotes"},
	} {
		c.name, c.y, c.o = condition, y, Options{Response: "y", Subset: condition}
		c.run(t, func(s *Study) string { return fmt.Sprint(s.Samples) })
	}
}

func TestAnySampleCanBeLeftOut(t *testing.T) {
	ids := []string{"a", "A", "b", "a,b", `"a"`, "7", "07", "x=y", "<3", "=z", "1", "it's"}
	for _, header := range []string{"id,y,other", "id,y,sample"} {
		x, y := "id,f", header
		for k, id := range ids {
			cell := `"` + strings.ReplaceAll(id, `"`, `""`) + `"`
			x, y = x+fmt.Sprintf(" / %s,%d.5", cell, k), y+fmt.Sprintf(" / %s,%d.25,%d", cell, k, k%2)
		}
		writeNamed(t, "x", x, "y", y)
		o := onPaths(Options{Response: "y"}, "x", "y")
		files, err := Read(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		whole, err := files.JoinCopy(t.Context(), o)
		if err != nil || !slices.Equal(whole.Samples, ids) {
			t.Fatalf("got %v, %v", whole, err)
		}
		for _, left := range append(slices.Collect(slices.Chunk(ids, 1)), []string{"a", "b"}) {
			o.Subset = whole.LeavingOut(left...)
			want := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return slices.Contains(left, id) })
			if s, err := files.JoinCopy(t.Context(), o); err != nil || !slices.Equal(s.Samples, want) {
				t.Errorf("%s gave %v", o.Subset, err)
			}
		}
	}
}

func TestColumnsHoldTheOutcomeTable(t *testing.T) {
	scenario{x: "id,a,b,note,y,dose,n / s1,1,2,u,0,0.5,3 / s2,2,1,,1,,3 / s3,3,7,U,1,1.5,4 / s4,4,3,v,0,2,", z: "=x", y: "=x",
		o:    Options{Response: "y", Overrides: selecting("1=a", "2=b")},
		want: "id 1 [] [s1 s2 s3 s4]; note 0 [] [u  u v]; y 2 [0 1 1 0] [0 1 1 0]; dose 0 [0.5 NaN 1.5 2] [0.5  1.5 2]; n 0 [3 3 4 NaN] [3 3 4 ]; ",
	}.run(t, func(s *Study) (text string) {
		for _, c := range s.Columns {
			text += fmt.Sprint(c.Name, " ", c.Use, " ", c.Numbers, " ", []string{c.Text(0), c.Text(1), c.Text(2), c.Text(3)}, "; ")
		}
		return text
	})
}

func TestThePickerSuggestsSurvival(t *testing.T) {
	x, y := "id,f", "id,years_to_birth,vital_status,days_to_death,days_to_last_followup,gender,PFS_MONTHS,OS_MONTHS,OS_STATUS,censored"
	for k := range 12 {
		times := fmt.Sprintf("1,%d,", 100+k)
		if k%2 == 1 {
			times = fmt.Sprintf("0,,%d", 200+k)
		}
		x += fmt.Sprintf(" / s%d,%d.5", k, k)
		y += fmt.Sprintf(" / s%d,%d,%s,%s,%d,%d,%s,%d", k, 40+k, times, []string{"f", "m"}[k/6], k+1, k+2, []string{"1:DECEASED", "0:LIVING"}[k%2], k%2)
	}
	writeNamed(t, "x", x, "y", y)
	o := onPaths(Options{}, "x", "y")
	files, err := Read(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	candidates, err := files.Candidates(o)
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]string{}
	for _, c := range candidates {
		if c.Times != nil {
			got[c.Name] = c.EventLabels[0] + " " + c.Times[0]
		}
	}
	if len(got) != 3 || got["vital_status"] != "1 days_to_death,days_to_last_followup" || got["OS_STATUS"] != "1:DECEASED OS_MONTHS" || got["censored"][0] != '0' {
		t.Errorf("got %q", got)
	}
}

func TestLackingAViewIsACovariateWhereItTellsTheOutcome(t *testing.T) {
	x, z, y := "id,a", "id,g", "id,y"
	for k := range 40 {
		if x, y = x+fmt.Sprintf(" / s%d,%d.5", k, k%7), y+fmt.Sprintf(" / s%d,%d", k, k%2); k%2 == 0 || k < 6 {
			z += fmt.Sprintf(" / s%d,%d.5", k, k%5)
		}
	}
	o := withFiles(t, Options{KeepIncomplete: true}, x, z, y)
	s, err := Load(t.Context(), o)
	if err != nil || !slices.Equal(s.Covariates, []string{"lacks z"}) || !strings.Contains(fmt.Sprint(s.Warnings), "goes with the outcome") || s.Recipe.Covariates != nil {
		t.Fatalf("got %v, %v", s, err)
	}
	c, err := LoadCohort(t.Context(), CohortOptions{Views: [2]Source{{Path: "x"}, {Path: "z"}}, Recipe: s.Recipe, Features: [2][]string{{"a"}, {"g"}}})
	if err != nil || !slices.Equal(c.Covariates.Column(0), s.Data.Covariates.Column(0)) {
		t.Errorf("new samples gave %v, %v", c, err)
	}
	older := s.Recipe
	older.Lacks = nil
	if again, err := Load(t.Context(), older.Complete(o)); err != nil || again.Covariates != nil || again.Data.Has(engine.Z, 7) {
		t.Errorf("a recipe without it gave %v, %v", again, err)
	}
}
