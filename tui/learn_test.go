package tui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/tui/internal/plot"
)

func TestEscapeReachesTheCourse(t *testing.T) {
	d := drive(t, awkward(t, engine.Linear)).do("Learn enter x").shows("Question 1 of 3")
	d.do("esc").hides("Question 1").do("esc").shows("The lecture")
}

func TestStepsFollowsTheSlidersAndReopensOnTheStudy(t *testing.T) {
	o := awkward(t, engine.Logistic)
	o.Lesson, o.Set = "steps", []string{"move=end"}
	d := drive(t, o)
	ends := func() { d.shows("The end: converged at f = " + plot.Digits(d.session.Shown.Objective, 4)) }
	ends()
	d.do("Fit right right").do("Learn")
	ends()
	d.do("y").shows("printed when you quit")
	if command := d.handed()[0]; !strings.Contains(command, "--s1 5") || !strings.HasSuffix(command, "--lesson steps --set move=end") {
		t.Errorf("the command is %s", command)
	}
	d.do("up up right").do("y").shows("gpna teach steps --set problem=tiny")
}

// With X = Z = I, the third and fourth entries tie, and either choice is a global minimum.
func TestATieGoesToTheLowerIndex(t *testing.T) {
	const identity = "id,a,b,c,d,e\ns1,1,0,0,0,0\ns2,0,1,0,0,0\ns3,0,0,1,0,0\ns4,0,0,0,1,0\ns5,0,0,0,0,1\n"
	var files study.Options
	for name, path := range map[string]*string{"x": &files.Views[0].Path, "z": &files.Views[1].Path, "y": &files.Outcome.Path} {
		*path = filepath.Join(t.TempDir(), name+".csv")
		text := identity
		if name == "y" {
			text = "id,y\ns1,2\ns2,4\ns3,3\ns4,-3\ns5,1\n"
		}
		if err := os.WriteFile(*path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	d := drive(t, Options{Files: &files, Lesson: "steps", Set: []string{"move=end"}, Settings: func(_ engine.Settings, st *study.Study) (engine.Settings, error) {
		return engine.Settings{Size: [2]int{2, 2}, Agreement: engine.Fixed(0), Solver: engine.Paper, Scale: engine.ScaleNone, NoIntercept: true}.Resolve(st.Data)
	}})
	d.shows("f = 1.400", "✓ α ≥ 1/L_f").hides("not the global one").do("] ]")
	if view := strings.Join(strings.Fields(d.View()), " "); !strings.Contains(view, "b +4.00") || !strings.Contains(view, "c +3.00") {
		t.Errorf("b and c are not the ones kept:\n%s", d.View())
	}
}
