package study

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/gpna/gpna/engine"
)

func TestNegations(t *testing.T) {
	for _, pair := range [][2]string{ // the control, and the case
		{"survivor", "non-survivor"}, {"Survivors", "Nonsurvivors"}, {"survived", "did not survive"}, {"alive", "not alive"}, {"censored", "uncensored"},
		{"disease-free", "not disease-free"}, {"no event", "event"}, {"event-free", "event"}, {"not dead", "dead"}, {"unaffected", "affected"},
		{"alive, no recurrence", "recurrence"}, {"no evidence of disease", "relapse"}, {"healthy", "unhealthy"},
	} {
		y := outcomeFile("t,e", fmt.Sprintf("5,%q|0,%q|2,%[2]q|7,%[1]q", pair[1], pair[0]))
		scenario{name: pair[1], y: y, o: Options{Response: "e"}, want: "logistic [1 0 0 1] " + pair[1]}.run(t, outcomeText)
		scenario{name: pair[1], y: y, o: Options{Time: "t", Event: "e"}, want: "cox [5 0 2 7] [true false false true] " + pair[1]}.run(t, outcomeText)
	}
	y := outcomeFile("t,e", "5,viable|0,non-viable|2,non-viable|7,viable")
	scenario{y: y, o: Options{Response: "e"}, want: "logistic [1 0 0 1] viable", warning: "to count non-viable instead"}.run(t, outcomeText)
	scenario{y: y, o: Options{Time: "t", Event: "e"}, fault: "--positive"}.run(t, outcomeText)
}

func TestAColumnMayMarkCensoring(t *testing.T) {
	for name, c := range map[string]scenario{
		"os_censored": {fault: "--positive 0"}, "isCensored": {fault: "censored"}, "OS.CNSR": {fault: "censored"}, "alive_at_last_contact": {fault: "censored"},
		"cens": {warning: "censoring"}, "pfs_censor": {warning: "censoring"}, "dead_or_alive": {warning: "censoring"}, "event_free": {warning: "censoring"},
		"uncensored": {}, "not_censored": {}, "census_death": {}, "disease_free_survival_event": {},
	} {
		c.name, c.y, c.o = name, outcomeFile("t,"+name, "5,1|0,0|2,0|7,1"), Options{Time: "t", Event: name}
		c.want = "cox [5 0 2 7] [true false false true] 1"
		c.run(t, outcomeText)
	}
	y := outcomeFile("t,censored", "5,no|0,yes|2,yes|7,no")
	scenario{y: y, o: Options{Time: "t", Event: "censored", Positive: "no"}, want: "cox [5 0 2 7] [true false false true] no"}.run(t, outcomeText)
}

func TestTimesClassesAndStrata(t *testing.T) {
	const want = "cox [5 0 2 7] [true false false true] 1"
	two := outcomeFile(`death,"seen, days",e`, "5,4,1|,0,0|NA,2,0|7,,1")
	for _, c := range []scenario{
		{name: "two columns", y: two, o: Options{Time: "death,seen, days", Event: "e"}, want: want, warning: "with an earlier seen, days: s1"},
		{name: "a name with a comma", y: outcomeFile(`"t, days",e`, "5,1|0,0|2,0|7,1"), o: Options{Time: "t, days", Event: "e"}, want: want},
		{name: "no times of the censored", y: two, o: Options{Time: "death", Event: "e"}, fault: "--time death,COLUMN"},
		{name: "nor if incomplete samples are kept", y: two, o: Options{Time: "death", Event: "e", KeepIncomplete: true}, fault: "censored"},
		{name: "no times of the events", y: outcomeFile("t,e", ",1|0,0|2,0|,1"), o: Options{Time: "t", Event: "e"}, fault: "2 of the 2 samples with e = 1"},
		{name: "no mark of the censored", y: outcomeFile("t,e", "5,1|0,|2,|7,1"), o: Options{Time: "t", Event: "e"}, fault: "e is 1 or empty"},
		{name: "rounding", y: outcomeFile("t,e", "0.30000000000000004,1|0.3,0|0.30000000000000004,0|0.300001,1"), o: Options{Time: "t", Event: "e"},
			want: "cox [0.3 0.3 0.3 0.300001] [true false false true] 1"},
		{name: "PLINK's 0 is no class", y: "FID IID y / f s1 1 / f s2 2 / f s3 0 / f s4 1", want: "logistic [0 1 0] 2", warning: "with no y: s3"},
		{name: "three classes offer both flags", y: outcomeFile("y", "a|b|c|a"), fault: "--positive, and it is set against the rest, or fit them all with --family multinomial"},
		{name: "two are not several", o: Options{Family: engine.Multinomial}, fault: "only two classes"},
		{name: "strata need survival or two classes", y: outcomeFile("y,s", "1,a|2,a|3,b|4,b"), o: Options{Strata: "s"}, fault: "--time and --event"},
	} {
		c.run(t, outcomeText)
	}
	scenario{y: outcomeFile("y", "10|2|b|B"), o: Options{Family: engine.Multinomial}, want: "[1 0 2 2] [2 10 b] [{2 1} {10 1} {b 2}]"}.run(t, func(s *Study) string {
		return fmt.Sprint(s.Data.Outcome.Y, s.Recipe.ClassNames, s.Summary.Outcome.Classes)
	})
	scenario{y: outcomeFile("t,e,site", "5,1,v|0,0,u|2,0,V|7,1,u"), o: Options{Time: "t", Event: "e", Strata: "site"}, want: "[1 0 1 0] {site [u v]}"}.run(t, func(s *Study) string {
		return fmt.Sprint(s.Data.Outcome.Baseline, s.Recipe.Strata)
	})
}

func TestLabelledColumns(t *testing.T) {
	path, err := filepath.Abs("testdata/labelled.rds")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []scenario{
		{name: "the label is the class", o: Options{Response: "status"}, want: "logistic [0 1 1 0] case"},
		{name: "a flag may give the code", o: Options{Response: "status", Positive: "2"}, want: "logistic [1 0 0 1] control"},
		{name: "an event", o: Options{Time: "time", Event: "event"}, want: "cox [5 0 2 7] [true false false true] dead"},
		{name: "a covariate", o: Options{Response: "pain", Adjust: []string{"site"}}, want: "linear [0 3 10 4] site=east[1 0 1 0]"},
		{name: "a subset", o: Options{Response: "status", Subset: "grade=mild,3"}, want: "logistic [0 1 0] case"},
		{name: "several classes", o: Options{Response: "grade"}, fault: "or their numbers with --family linear"},
		{name: "their numbers", o: Options{Response: "grade", Family: engine.Linear}, want: "linear [1 2 3 1]"},
	} {
		c.y = "=" + path
		c.run(t, outcomeText)
	}
}
