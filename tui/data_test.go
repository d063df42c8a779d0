package tui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// change opens a line of the Data screen.
func (d *driver) change(label string) *driver {
	d.t.Helper()
	return d.do("Data").click("Analysis").do("end").click("  " + label).do("enter")
}

func TestTheStudyChangesWithoutItsFilesAndIsUndone(t *testing.T) {
	o := suggesting(awkward(t, engine.Logistic))
	d := drive(t, o).do("/ x 9 enter p")
	s, before := d.session, d.heldOutLoss()
	if err := os.RemoveAll(filepath.Dir(o.Files.Outcome.Path)); err != nil {
		t.Fatal(err)
	}
	d.change("Covariates").click("age").shows("Adjusted for age")
	d.change("Subset").click("age").do("5 0 enter").shows("Kept only age>=50")
	if pins := s.Settings.View(engine.X).Pinned; len(s.Study.Covariates) != 1 || len(s.Study.Samples) >= 48 || !slices.Equal(pins, []int{9}) {
		t.Errorf("it has covariates %q, %d samples and pins %v", s.Study.Covariates, len(s.Study.Samples), pins)
	}
	if d.do("end d").shows("発現: left out"); s.Study.NumViews() != 1 {
		t.Errorf("it has %d views", s.Study.NumViews())
	}
	if d.do("u u u"); len(s.Study.Samples) != 48 || s.Study.Covariates != nil || d.heldOutLoss() != before {
		t.Errorf("undone, it has %d samples and a loss of %v, which was %v", len(s.Study.Samples), d.heldOutLoss(), before)
	}
	d.do("U").shows("Covariates  age").change("Subset").click("age").do("9 9 enter").shows("nothing has changed").hides("Kept only")
}

func TestARemedyIsOneKey(t *testing.T) {
	d := drive(t, suggesting(awkward(t, engine.Logistic)))
	d.run(d.apply(screen.Remedy{Action: caution.DropSamples, Names: []string{"s3"}}))
	if d.settle().shows("Left out s3"); slices.Contains(d.session.Study.Samples, "s3") || !d.session.OnRecommendation() {
		t.Error("the sample is still there, or nothing was recommended anew")
	}
	d.run(d.apply(screen.Remedy{Action: caution.ExcludeFeatures, Names: []string{"x5"}}))
	if d.do("right b"); !d.session.OnRecommendation() || !slices.Equal(d.session.Settings.View(engine.X).Excluded, []int{5}) {
		t.Errorf("the recommendation has %+v", d.session.Settings)
	}
	if command := strings.Join(d.close().Command, " "); !strings.Contains(command, "--subset sample!=s3") || !strings.Contains(command, "--exclude X:x5") {
		t.Errorf("the command is %s", command)
	}
}

func TestKeptModelsAreComparedAndReturnedTo(t *testing.T) {
	d := drive(t, awkward(t, engine.Logistic)).do("Data + enter").shows("Kept unadjusted")
	loss := d.heldOutLoss()
	d.click("Kept models").shows("the same held-out scores").hides("95%")
	d.change("Covariates").click("level").click("Kept models").shows("The model on screen is better", plot.Signed(d.heldOutLoss()-loss), "48 samples", "In both")
	if d.do("enter"); d.session.Study.Covariates != nil || d.heldOutLoss() != loss {
		t.Errorf("the kept model's loss was %v, and is %v", loss, d.heldOutLoss())
	}
}

func TestSamplesSetAsideAreScoredOnlyOnRequest(t *testing.T) {
	d := drive(t, awkward(t, engine.Logistic)).change("Set aside").do("enter").shows("12 samples at random", "36 samples")
	d.do("Evaluate [").shows("scored 0 times").hides("95%").do("enter").shows("12 samples, with 95%", "scored 1 time ")
	d.do("enter").shows("scored 1 time ").do("Fit right Evaluate").hides("95%").do("enter").shows("scored 2 times")
	if aside := d.page().SetAside; aside.Scorings != 2 || aside.Samples != 12 {
		t.Errorf("the report has %+v", aside)
	}
}
