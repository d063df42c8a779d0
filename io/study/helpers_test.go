package study

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
)

// These three files are one study. In them, " / " ends a line.
const (
	plainX = "id,a,b / s1,1.5,2 / s2,2.5,1 / s3,3.5,7 / s4,4.5,3"
	plainZ = "id,g / s1,10 / s2,20 / s3,30 / s4,40"
	plainY = "id,y / s1,0 / s2,1 / s3,1 / s4,0"
	// plainValues is that study, as values writes it.
	plainValues = "a[1.5 2.5 3.5 4.5] b[2 1 7 3] | g[10 20 30 40] | [0 1 1 0]"
)

// writeFiles puts tables in a new working folder, as x, z and y. It returns their
// paths: "" for an empty text, and an earlier path for "=x" or "=z".
func writeFiles(t testing.TB, texts ...string) (paths [3]string) {
	t.Chdir(t.TempDir())
	for r, text := range texts {
		if same, found := strings.CutPrefix(text, "="); found || text == "" {
			paths[r] = same
			continue
		}
		paths[r] = "xzy"[r : r+1]
		if err := os.WriteFile(paths[r], []byte(strings.ReplaceAll(text, " / ", "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return paths
}

func withFiles(t testing.TB, o Options, x, z, y string) Options {
	paths := writeFiles(t, x, z, y)
	o.Views[engine.X].Path, o.Views[engine.Z].Path, o.Outcome.Path = paths[0], paths[1], paths[2]
	return o
}

func columnsText(names []string, m *engine.Matrix) string {
	var columns []string
	for j, name := range names {
		columns = append(columns, fmt.Sprintf("%s%.4g", name, m.Column(j)))
	}
	return strings.Join(columns, " ")
}

func values(s *Study) string {
	return fmt.Sprintf("%s | %s | %v", columnsText(s.Views[0].Features, s.Data.Views[0]), columnsText(s.Views[1].Features, s.Data.Views[1]), s.Data.Outcome.Y)
}

// writeNamed puts tables in a new working folder, each after its name.
func writeNamed(t testing.TB, namesAndTexts ...string) {
	t.Chdir(t.TempDir())
	for pair := range slices.Chunk(namesAndTexts, 2) {
		text := strings.ReplaceAll(pair[1], " / ", "\n") + "\n"
		if err := cmp.Or(os.MkdirAll(filepath.Dir(pair[0]), 0o700), os.WriteFile(pair[0], []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
}

// onPaths gives options their views and, last, their outcome table. One path is the whole study.
func onPaths(o Options, paths ...string) Options {
	if last := len(paths) - 1; last > 0 {
		paths, o.Outcome.Path = paths[:last], paths[last]
	}
	views := make([]ViewSource, len(paths))
	for v, path := range paths {
		views[v].Path = path
	}
	o.SetViews(views)
	return o
}

// loadTwice is Load, after a JoinCopy that must give the same study and leave the files whole.
func loadTwice(t *testing.T, o Options) (*Study, error) {
	files, err := Read(t.Context(), o)
	if err != nil {
		return nil, err
	}
	copied, copyErr := files.JoinCopy(t.Context(), o)
	s, err := files.Join(t.Context(), o)
	if fmt.Sprint(copyErr) != fmt.Sprint(err) || err == nil && everything(copied) != everything(s) {
		t.Errorf("JoinCopy gave %v, %v, but Join %v, %v", copied, copyErr, s, err)
	}
	return s, err
}

// scenario is three files, and what must come of them.
type scenario struct {
	name string
	// Each file defaults to the plain one, and want to plainValues.
	x, z, y, want string
	o             Options
	// warning must be among the warnings, and fault in the error.
	warning, fault string
}

func (c scenario) run(t *testing.T, describe func(*Study) string) {
	t.Run(c.name, func(t *testing.T) {
		s, err := loadTwice(t, withFiles(t, c.o, cmp.Or(c.x, plainX), cmp.Or(c.z, plainZ), cmp.Or(c.y, plainY)))
		switch {
		case c.fault != "" || err != nil:
			if err == nil || c.fault == "" || !strings.Contains(err.Error(), c.fault) {
				t.Errorf("got the error %v; want %q", err, c.fault)
			}
		case describe(s) != cmp.Or(c.want, plainValues):
			t.Errorf("got  %s\nwant %s\n%q", describe(s), cmp.Or(c.want, plainValues), s.Warnings)
		case !strings.Contains(strings.Join(s.Warnings, "\n"), c.warning) || c.warning == "" && len(s.Warnings) > 0:
			t.Errorf("got the warnings %q; want %q", s.Warnings, c.warning)
		}
	})
}
