package learn

import (
	"context"
	"fmt"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/methods"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slider"
)

// rivals runs the paper's other methods on the open study, or on the nearest problem that they take.
type rivals struct {
	method, show, against float64
	result                compared
}

type compared struct {
	*compare.Comparison
	note string // what it ran on, if that is not the study as it stands
}

func newCompare(uint64, bool) lesson { return &rivals{method: 1} }

func (r *rivals) controls(screen.State) []control {
	count := len(compare.Methods())
	if r.result.Comparison != nil {
		count = len(r.result.Results)
	}
	return []control{
		{name: "method", label: "method", scale: slider.Integer{Min: 1, Max: count}, value: &r.method},
		{name: "show", label: "show", scale: choice{methods.Both: "errors", methods.Curves: "curves", methods.Notes: "notes"}, value: &r.show},
		{name: "against", label: "against", scale: choice{"iterations", "time"}, value: &r.against},
	}
}

func (r *rivals) task(s screen.State) task {
	opened, settings := *s.Opened, s.Settings
	return task{key: fmt.Sprintf("compare %p %v", s.Design, settings), do: func(ctx context.Context, show func(any)) (any, error) {
		run := func(p lab.PaperProblem, note string) (compared, error) {
			c, err := compare.Run(ctx, p.Design, p.Settings, compare.Options{Scheme: p.Scheme, Observe: func(c *compare.Comparison) { show(compared{c, note}) }})
			return compared{c, note}, err
		}
		p, err := lab.AsInThePaper(ctx, opened.Study, opened.Design, settings, opened.Scheme)
		if err == nil {
			note := ""
			if p.Changes != nil {
				note = "To suit every method, this has " + strings.Join(p.Changes, "; ") + "."
			}
			var result compared
			if result, err = run(p, note); err == nil {
				return result, nil
			}
		}
		note := "On a simulated study, because " + screen.OneLine(err.Error())
		p = lab.PaperProblem{Settings: engine.Settings{Size: [2]int{lab.StudySize, lab.StudySize}}}
		if _, p.Design, err = lab.Study(ctx, 1); err != nil {
			return nil, err
		}
		return run(p, note)
	}}
}

func (r *rivals) take(result any) {
	r.result = result.(compared)
	r.method = min(r.method, float64(len(r.result.Results)))
}

func (r *rivals) text() string              { return "" }
func (r *rivals) questions() []lab.Question { return nil }

func (r *rivals) draw(c canvas) picture {
	var note []string
	if r.result.note != "" {
		note = layout.Indented(c.theme.Warning.Render(r.result.note), c.Width)
	}
	m := methods.Model{Comparison: r.result.Comparison, Chosen: int(r.method) - 1, ByTime: r.against == 1, Show: methods.Show(r.show)}
	return picture{block: layout.Column(layout.FitLines(note, c.Width, len(note)), m.View(c.theme, c.Width, c.Height-len(note)))}
}
