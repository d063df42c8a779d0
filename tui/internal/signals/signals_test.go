package signals

import (
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	sampledata "github.com/gpna/gpna/sample_data"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/screen/screentest"
)

func TestChainsThatDisagreeAreInTheHeadlineAndClaimNoRate(t *testing.T) {
	st, err := sampledata.All()[0].Load()
	if err != nil {
		t.Fatal(err)
	}
	h := screentest.New(t, New(), st, engine.Settings{}).Shows("at a false discovery rate of 10%", "/SD")
	signalsJob.Result(h.State.Latest).posterior.Disagreement = 0.9
	for _, size := range []screen.Area{{Width: 80, Height: 21}, {Width: 160, Height: 45}} {
		h.Size = size
		if frame := h.Shows("The chains disagree", "with no error rate").View(); strings.Contains(frame, "to be false") || strings.Contains(frame, "expected false") {
			t.Errorf("a rate is claimed in:\n%s", frame)
		}
	}
}
