package tui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
)

func (d *driver) signalsAnswer() *signalsAnswer { return signalsJob.Result(d.session.latest) }

func TestTheErrorRateNeedsNoNewSampling(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear)).do("I").shows("rate of 10%")
	sampled := d.signalsAnswer()
	d.keys("left").shows("rate of 5%").keys("right right").shows("rate of 15%")
	d.mouse(tea.MouseActionPress, 40, 2).mouse(tea.MouseActionMotion, 79, 2).mouse(tea.MouseActionRelease, 79, 2).shows("rate of 50%")
	if d.do("F right I"); d.signalsAnswer() != sampled {
		t.Error("a slider made it sample again")
	}
	if d.do("m m"); d.signalsAnswer().posterior.Draws <= sampled.posterior.Draws {
		t.Error("m drew no more")
	}
}

func TestPinningTheLeadsKeepsTheirSignals(t *testing.T) {
	o := awkward(t, engine.Linear)
	o.Folder = t.TempDir()
	d := drive(t, o).do("I L L L L")
	sampled := d.signalsAnswer()
	found := sampled.selections[len(errorRates)-1].Signals
	if d.do("p"); len(found) == 0 || d.signalsAnswer() != sampled {
		t.Fatalf("%d signals, or they were sampled again", len(found))
	}
	for _, signal := range found {
		if constraintOn(d.session.settings, featureOf(signal.Members[0])) != pinned {
			t.Errorf("the lead of %v is not pinned", signal)
		}
	}
	d.do("F").shows("S1").do("e")
	reports, _ := filepath.Glob(filepath.Join(o.Folder, "*.html"))
	if len(reports) != 1 {
		t.Fatalf("wrote %v", reports)
	}
	if page, _ := os.ReadFile(reports[0]); !strings.Contains(string(page), "rate of 50%") || !strings.Contains(string(page), "--fdr 0.5") {
		t.Error("the report is not at the screen's rate")
	}
	if d.do("I a").shows("beyond the pinned"); d.signalsAnswer().posterior.Pinned != len(found) {
		t.Errorf("adjusted for %d pins, want %d", d.signalsAnswer().posterior.Pinned, len(found))
	}
}

func TestLeavingAFeatureOutSamplesAgain(t *testing.T) {
	d := drive(t, awkwardViews(t, engine.Multinomial, 3)).do("I").shows("a view is absent", "complete")
	before := d.signalsAnswer().posterior.Tested
	if d.do("d"); d.signalsAnswer().posterior.Tested != before-1 {
		t.Errorf("%d features were tested, and then %d", before, d.signalsAnswer().posterior.Tested)
	}
}
