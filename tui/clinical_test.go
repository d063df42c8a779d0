package tui

import (
	"fmt"
	"testing"

	"github.com/gpna/gpna/engine"
)

func TestTheThresholdMovesWithoutARefit(t *testing.T) {
	d := drive(t, awkward(t, engine.Logistic)).do("N").shows("Calibration", "Decision curve", "50%", "Added to the rest")
	submitted := d.session.submitted
	decision, _ := d.keys("shift+left shift+left right").session.clinical().DecisionAt(0.31)
	d.shows("31%", fmt.Sprintf("sensitivity  %.2f %.2f to", decision.Sensitivity.Value, decision.Sensitivity.Low))
	if d.click("━").shows(" 1%"); d.session.submitted != submitted {
		t.Error("moving the threshold made a request")
	}
}

func TestArrowsChooseTheTimeOfASurvivalCalibration(t *testing.T) {
	d := drive(t, awkward(t, engine.Cox)).do("N").shows("1 of 3").hides("threshold")
	d.keys("left").shows("3 of 3", fmt.Sprint(d.session.clinical().Horizons[2].Time))
}
