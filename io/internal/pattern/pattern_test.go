package pattern_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/gpna/gpna/io/internal/pattern"
	_ "github.com/gpna/gpna/io/report" // for its patterns, and those of the readers
)

func wantNoMatchRuledOut(t *rapid.T, p *pattern.Pattern) {
	re := p.Regexp()
	text := rapid.StringMatching(re.String()).Draw(t, "text")
	if got, want := p.MatchString(text), re.MatchString(text); got != want {
		t.Fatalf("%v on %q gives %v, want %v", re, text, got, want)
	}
}

func TestEveryDeclaredPatternCompilesAndFindsItsMatches(t *testing.T) {
	all := pattern.Declared()
	if len(all) < 50 {
		t.Fatalf("only %d patterns are declared, so the readers' are missing", len(all))
	}
	for _, p := range all {
		rapid.Check(t, func(t *rapid.T) { wantNoMatchRuledOut(t, p) })
	}
}

func TestNoShapeOfExpressionLosesAMatch(t *testing.T) {
	var expression func(t *rapid.T, depth int) string
	expression = func(t *rapid.T, depth int) string {
		if depth == 0 {
			return rapid.SampledFrom([]string{"a", "bc", "K", "s", "É", `\d`, "[xy]", ""}).Draw(t, "leaf")
		}
		join := rapid.SampledFrom([]string{"", "", "|"}).Draw(t, "join")
		repeat := rapid.SampledFrom([]string{"", "", "", "?", "+", "*", "{2}"}).Draw(t, "repeat")
		return rapid.SampledFrom([]string{"(", "(?:", "(?i:"}).Draw(t, "group") + expression(t, depth-1) + join + expression(t, depth-1) + ")" + repeat
	}
	for range 20 {
		rapid.Check(t, func(t *rapid.T) { wantNoMatchRuledOut(t, pattern.New(expression(t, 3))) })
	}
}
