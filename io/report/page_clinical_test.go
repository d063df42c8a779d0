package report

import (
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/clinical"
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

func TestNoIntervalIsShownWithoutWidth(t *testing.T) {
	narrow, point := clinical.Estimate{Value: 0.99982, Low: 0.99971, High: 0.99993}, clinical.Estimate{Value: 1, Low: 1, High: 1}
	got := []string{withInterval(narrow), briefly(narrow), inPercent(narrow), withInterval(point), inPercent(point)}
	if want := "0.999820 (0.999710 to 0.999930)|0.999820 (0.999710 to 0.999930)|100% (99.97 to 99.99)|1.000|100%"; strings.Join(got, "|") != want {
		t.Errorf("got %q", got)
	}
}
