package study

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
)

// outcomeFile gives the samples s1 to s4 one entry each of values, which are separated by "|".
func outcomeFile(header, values string) string {
	text := "id," + header
	for i, value := range strings.Split(values, "|") {
		text += fmt.Sprintf(" / s%d,%s", i+1, value)
	}
	return text
}

func outcomeText(s *Study) string {
	o := s.Data.Outcome
	text := fmt.Sprint(o.Family, " ", o.Y)
	for _, part := range []string{fmt.Sprint(o.Event), s.Classes[1], fmt.Sprint(o.Offset), fmt.Sprint(s.Data.Weights), fmt.Sprint(s.Labels["g"]), columnsText(s.Covariates, s.Data.Covariates)} {
		if part != "" && part != "[]" {
			text += " " + part
		}
	}
	return text
}

func TestTheCaseIsTheEvidentOne(t *testing.T) {
	for _, pair := range [][2]string{ // the control, and the case
		{"0", "1"}, {"1", "2"}, {"-1", "1"}, {"2", "10"}, {"FALSE", "TRUE"}, {"N", "Y"}, {"control", "case"}, {"normal", "cancer"},
		{"living", "deceased"}, {"0:LIVING", "1:DECEASED"}, {"0:Zero", "1:One"}, {"healthy", "AD"}, {"tumor free", "recurred"},
		{"non-responder", "Responder"}, {"ER-", "ER+"}, {"-", "+"}, {"None", "Mild"}, {"Solid Tissue Normal", "Primary Tumor"}, {"wild type", "mutant"},
	} {
		y := outcomeFile("y", strings.Join([]string{pair[1], pair[0], pair[0], pair[1]}, "|"))
		scenario{name: pair[1], y: y, want: "logistic [1 0 0 1] " + pair[1]}.run(t, outcomeText)
	}
}

func TestOutcomes(t *testing.T) {
	survival := Options{Time: "t", Event: "e"}
	const times = "cox [5 0 2 7] [true false false true] "
	for _, c := range []scenario{
		{name: "last in order", y: outcomeFile("y", "b|a|a|b"), want: "logistic [1 0 0 1] b", warning: "last in order"},
		{name: "chosen", y: outcomeFile("y", "b|a|a|b"), o: Options{Positive: "A"}, want: "logistic [0 1 1 0] a"},
		{name: "spellings", y: outcomeFile("y", "YES|no.|No|yes"), want: "logistic [1 0 0 1] yes"},
		{name: "against the rest", y: outcomeFile("y", "0|1|2|1.0"), o: Options{Positive: "1"}, want: "logistic [0 1 0 1] 1"},
		{name: "three classes", y: outcomeFile("y", "a|b|c|a"), fault: "a 2, b 1, c 1; name the one"},
		{name: "no such class", o: Options{Positive: "2"}, fault: `no class "2"`},
		{name: "one class", y: outcomeFile("y", "1|1|1|1"), fault: "nothing to predict"},
		{name: "measurements", y: outcomeFile("y", "1.5|2|[Not Available]|-4"), want: "linear [1.5 2 -4]", warning: "with no y: s3"},
		{name: "a slip among measurements", y: outcomeFile("y", "1.5|2|>9|4"), fault: `line 4, column 2 (y): ">9"`},
		{name: "0 and 1 as numbers", o: Options{Family: engine.Linear}, want: "linear [0 1 1 0]"},
		{name: "text as numbers", y: outcomeFile("y", "no|yes|yes|no"), o: Options{Family: engine.Linear}, want: "linear [0 1 1 0]", warning: "1 for yes"},
		{name: "two columns of one name", y: outcomeFile("y,y", "0,1|1,1|1,0|0,0"), o: Options{Response: "y"}, fault: "two columns called"},

		{name: "events 0/1", y: outcomeFile("t,e", "5,1|0,0|2,0|7,1"), o: survival, want: times + "1"},
		{name: "events 1/2", y: outcomeFile("t,e", "5,2|0,1|2,1|7,2"), o: survival, want: times + "2"},
		{name: "logical events", y: outcomeFile("t,e", "5,TRUE|0,FALSE|2,FALSE|7,TRUE"), o: survival, want: times + "TRUE"},
		{name: "named events", y: outcomeFile("t,e", "5,Dead|0,Alive|2,Alive|7,Dead"), o: survival, want: times + "Dead"},
		{name: "only events", y: outcomeFile("t,e", "5,1|0,1|2,1|7,1"), o: survival, want: "cox [5 0 2 7] [true true true true] 1"},
		{name: "no events", y: outcomeFile("t,e", "5,0|0,0|2,0|7,0"), o: survival, fault: "no events"},
		{name: "unclear events", y: outcomeFile("t,e", "5,a|0,b|2,b|7,a"), o: survival, fault: "--positive"},
		{name: "competing events", y: outcomeFile("t,e", "5,2|0,0|2,1|7,2"), o: survival, fault: "--positive"},
		{name: "one of them", y: outcomeFile("t,e", "5,2|0,0|2,1|7,2"), o: Options{Time: "t", Event: "e", Positive: "2"}, want: times + "2"},
		{name: "a censoring flag", y: outcomeFile("t,CNSR", "5,1|0,0|2,0|7,1"), o: Options{Time: "t", Event: "cnsr"}, fault: "--positive 0"},
		{name: "negative times", y: outcomeFile("t,e", "5,1|-1,0|-2,0|-7,1"), o: survival, fault: "most of the samples are ones whose t is negative"},
		{name: "counts", y: outcomeFile("y,o", "0,1|3,2|3,0|1,1"), o: Options{Family: engine.Poisson, Offset: "o"}, want: "poisson [0 3 3 1] [1 2 0 1]"},
		{name: "a fractional count", y: outcomeFile("y", "0|3|2.5|1"), o: Options{Family: engine.Poisson}, fault: "sample s3: count 2.5"},

		{name: "covariates", y: outcomeFile("y,age,sex", "0,30,m|1,41,F|1,52,M|0,63,f"), o: Options{Adjust: []string{"sex", "age"}},
			want: "logistic [0 1 1 0] 1 sex=m[1 0 1 0] age[30 41 52 63]"},
		{name: "a missing covariate", y: outcomeFile("y,age", "0,30|1,41|1,NA|0,63"), o: Options{Adjust: []string{"age"}},
			want: "logistic [0 1 0] 1 age[30 41 63]", warning: "with no age: s3"},
		{name: "a constant covariate", y: outcomeFile("y,sex", "0,f|1,f|1,f|0,f"), o: Options{Adjust: []string{"sex"}}, fault: "out of --adjust"},
		{name: "the outcome as a covariate", o: Options{Response: "y", Adjust: []string{"Y"}}, fault: "cannot also be a covariate"},
		{name: "weights and labels", y: outcomeFile("y,w,g", "0,1,1.10|1,0,1.1|1,2.5,b|0,1,b"), o: Options{Weights: "w", Labels: []string{"g"}},
			want: "logistic [0 1 1 0] 1 [1 0 2.5 1] [1.10 1.1 b b]"},
		{name: "a negative weight", y: outcomeFile("y,w", "0,1|1,-2|1,1|0,1"), o: Options{Weights: "w"}, fault: "line 3, column 3 (w): weight -2"},
	} {
		c.run(t, outcomeText)
	}
}
