package tui

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/tui/internal/layout"
)

var updateGolden = flag.Bool("update", false, "rewrite the golden views")

// goldenFolder is found before any test changes the working folder.
var goldenFolder, _ = filepath.Abs("testdata")

// A golden view holds a screen's layout and words. Figures, curves and bars are
// masked, since their last digits differ between processors; other tests check them.
var (
	timing  = regexp.MustCompile(`╰ (warm|cold)[^╯]*╯`)
	digits  = regexp.MustCompile(`[0-9]`)
	drawing = regexp.MustCompile(`[\x{2800}-\x{28ff}▀-▟•●◆▲■○△□◇∗┄┊]`)
)

func masked(frame string) string {
	frame = timing.ReplaceAllStringFunc(frame, func(edge string) string {
		return "╰" + layout.Repeat("─", layout.Width(edge)-2) + "╯"
	})
	return drawing.ReplaceAllString(digits.ReplaceAllString(frame, "9"), " ") + "\n"
}

// matchesGolden compares the screen at the least size and at a large one with testdata/NAME.txt.
func (d *driver) matchesGolden(name string) {
	d.t.Helper()
	var got string
	for _, size := range []tea.WindowSizeMsg{{Width: 160, Height: 48}, {Width: 80, Height: 24}} {
		got = masked(d.send(size).View()) + got
	}
	path := filepath.Join(goldenFolder, name+".txt")
	if *updateGolden {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			d.t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(path); err != nil || got != string(want) {
		d.t.Errorf("the screen is not that of %s (%v); if that is meant, run go test ./tui -run Golden -update\n%s", path, err, got)
	}
}

// inItsFolder opens a study by its files' bare names, which are the same on every machine.
func inItsFolder(t *testing.T, o Options) Options {
	t.Chdir(filepath.Dir(o.Files.Outcome.Path))
	for _, path := range []*string{&o.Files.Views[engine.X].Path, &o.Files.Views[engine.Z].Path, &o.Files.Outcome.Path} {
		*path = filepath.Base(*path)
	}
	return o
}

func TestGoldenViews(t *testing.T) {
	d := drive(t, inItsFolder(t, awkward(t, engine.Logistic)))
	d.matchesGolden("fit")
	d.do("] enter").matchesGolden("detail")
	d.do("esc esc ?").matchesGolden("help")
	d.do("esc Data").matchesGolden("data")
	d.do("Samples").matchesGolden("samples")
	for _, part := range []string{"accuracy", "size", "views", "agreement", "paths", "clinical"} {
		d.do("Evaluate").matchesGolden("evaluate-" + part)
		d.do("]")
	}
	d.do("Signals").matchesGolden("signals")

	d = drive(t, awkwardViews(t, engine.Multinomial, 4))
	d.matchesGolden("four-views-fit")
}
