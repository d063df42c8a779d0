package report

import (
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
)

func TestAPageOpensWithWhatAReviewerAsks(t *testing.T) {
	for family, phrases := range map[engine.Family][]string{
		engine.Logistic: {"in the smallest class, these figures are imprecise", "Decision curve", "Vickers"},
		engine.Cox:      {"events, these figures are imprecise", "Risk by ", "Proportional hazards were assumed"},
	} {
		page := measuredPage(t, family, 60)
		shown, c := show(t, page), page.Clinical
		shown.says(t, append(phrases, "What each view adds", "internal validation", signedWithInterval(c.Contrasts()[0].Difference))...)
		opening, _, _ := strings.Cut(shown.text, "Held-out performance")
		if want := "95% interval " + interval(c.Performance.Of(c.Headline())); !strings.Contains(opening, want) || !strings.Contains(opening, "Reasons for doubt") {
			t.Errorf("%s: want %q and the doubts in: %s", family, want, opening)
		}
	}
}
