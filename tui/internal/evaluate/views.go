package evaluate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/effects"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/words"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// panelSize is the most features of a view's panel, unless the recommendation has a limit of its own.
const panelSize = 10

// viewsPart finds each view's best panel, and what the other views taught it: which assay should go forward?
type viewsPart struct {
	cursor int
	honest bool // the figures repeat the search inside each fold
}

// panel is one view's model, or else why it has none.
type panel struct {
	features []int     // the largest effect first
	effects  []float64 // of each, for one SD; with several classes, the largest
	teaching *validate.Teaching
	plan     validate.Plan
	err      error
}

// panels is the panels that have been found so far, in the order of the views.
type panels struct {
	of   string // the job's input
	list []panel
}

// panelSearch is the input of the jobs: a procedure that is yet to be told its view.
type panelSearch struct{ screen.Named }

func (p panelSearch) deploying(v engine.View) validate.Procedure {
	deployed := *p.Procedure
	deployed.Goal.Deploy[v] = true
	return deployed
}

// searchForPanels keeps the pins and exclusions on screen, and leaves all else to the search.
func searchForPanels(s screen.State) panelSearch {
	p := validate.Procedure{Choose: true, Goal: validate.Goal{MaxFeatures: panelSize}}
	if s.Aim != nil {
		p.Goal.MaxFeatures = cmp.Or(s.Aim.Goal.MaxFeatures, panelSize)
	}
	for _, v := range s.Views() {
		view := s.Settings.View(v)
		p.Settings = p.Settings.WithView(v, engine.ViewSettings{Pinned: view.Pinned, Excluded: view.Excluded})
	}
	return panelSearch{screen.Named{Procedure: &p}}
}

// panelsJob makes a job that measures each view in turn, and shows each as it arrives.
func panelsJob(activity string, measure func(*worker.Run, validate.Procedure, validate.RunOptions) (panel, error)) *worker.Definition[*panels] {
	return &worker.Definition[*panels]{Activity: activity, Resumable: true, Key: worker.InputOnly, Do: func(r *worker.Run) (*panels, error) {
		const steps = 100 // of progress, for each view
		folds, err := r.Folds()
		if err != nil {
			return nil, err
		}
		search, views := r.Input().(panelSearch), engine.EachView(r.Design().Data().NumViews())
		found := &panels{of: search.String()}
		for k, v := range views {
			p := search.deploying(v)
			p.Scheme = r.Scheme()
			next, err := measure(r, p, validate.RunOptions{Folds: folds, Progress: func(at validate.Progress) {
				r.Progress(validate.Progress{Done: k*steps + steps*at.Done/max(at.Total, 1), Total: len(views) * steps})
			}})
			if next.err = err; r.Context().Err() != nil {
				return nil, r.Context().Err()
			}
			found = &panels{found.of, append(slices.Clip(found.list), next)}
			r.Show(found)
		}
		return found, nil
	}}
}

var (
	choosePanels = panelsJob("finding panels", func(r *worker.Run, p validate.Procedure, o validate.RunOptions) (panel, error) {
		m, err := p.Run(r.Context(), r.Design(), o)
		if err != nil {
			return panel{}, err
		}
		found := panel{teaching: m.Tuning.Teaching, plan: m.Tuning.Plan}
		for _, term := range effects.Of(r.Design().Data(), m.Fit, m.Fit.Blend()).Terms() {
			if term.Role != effects.Covariate {
				slope := slices.MaxFunc(term.Slope, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
				found.features, found.effects = append(found.features, term.Column), append(found.effects, slope*term.SD)
			}
		}
		return found, nil
	})
	judgePanels = panelsJob("judging panels", func(r *worker.Run, p validate.Procedure, o validate.RunOptions) (panel, error) {
		result, err := p.Validate(r.Context(), r.Design(), o)
		if err != nil {
			return panel{}, err
		}
		return panel{teaching: result.Teaching, plan: result.Plan}, nil
	})
)

// panelOf returns a job's result for a view, or nil if that has not arrived.
func panelOf(s screen.State, job *worker.Definition[*panels], v engine.View) *panel {
	if found := job.Result(s.Latest); found != nil && found.of == searchForPanels(s).String() && int(v) < len(found.list) {
		return &found.list[v]
	}
	return nil
}

// figures is the job whose skills are on show.
func (p *viewsPart) figures() *worker.Definition[*panels] {
	if p.honest {
		return judgePanels
	}
	return choosePanels
}

func (p *viewsPart) Keys(screen.State) []screen.Key {
	other := "honest figures"
	if p.honest {
		other = "quick figures"
	}
	return []screen.Key{screen.Choose, screen.Enter.Saying("use it", "make that view's panel the model"),
		screen.Vary.Saying(other, "the search's own figures, or honest ones, which repeat it in each fold")}
}

func (*viewsPart) Terms(screen.State) []screen.Term {
	return []screen.Term{
		{Name: "alone", Meaning: "The skill of the view's best panel, when it learns only from the outcome."},
		{Name: "taught", Meaning: "Its skill when it learns from a model of all the views, and from any samples without an outcome. It still needs only its own view."},
		{Name: "gain", Meaning: "Taught less alone, paired by fold, with a 95% interval."},
	}
}

func (p *viewsPart) Ask(s screen.State, r *worker.Request) {
	choosePanels.Ask(r, searchForPanels(s))
	p.figures().Ask(r, searchForPanels(s))
}

func (p *viewsPart) Update(s screen.State, msg tea.Msg, _ screen.Area) screen.Action {
	const firstRow = 2
	if mouse, ok := msg.(tea.MouseMsg); ok && input.Clicked(mouse) && firstRow <= mouse.Y && mouse.Y < firstRow+s.Study.NumViews() {
		p.cursor = mouse.Y - firstRow
	}
	p.cursor = max(min(p.cursor+screen.Scrolled(msg, 1), s.Study.NumViews()-1), 0)
	p.honest = p.honest != screen.Vary.Is(msg)
	if screen.Enter.Is(msg) {
		return screen.Recommend(searchForPanels(s).deploying(engine.View(p.cursor)))
	}
	return nil
}

func (p *viewsPart) View(s screen.State, theme *themes.Theme, size screen.Area) string {
	const margin, verdictLines, leastPanelWidth = 4, 2, 36
	p.cursor = min(p.cursor, s.Study.NumViews()-1)
	table, rest := size.CutTop(s.Study.NumViews() + margin)
	verdict, rest := rest.CutTop(verdictLines)
	shown := []engine.View{engine.View(p.cursor)}
	if s.Study.NumViews()*leastPanelWidth <= size.Width {
		shown = s.Views()
	}
	var boxes []string
	for k, box := range rest.Columns(len(shown)) {
		boxes = append(boxes, panelBox(s, theme, box, shown[k]))
	}
	return layout.Column(p.table(s, theme, table),
		layout.FitLines(layout.Indented(p.verdict(s, theme), verdict.Width), verdict.Width, verdict.Height), layout.Row(boxes...))
}

func (p *viewsPart) table(s screen.State, theme *themes.Theme, box screen.Area) string {
	const cell, gainWidth = 8, 26
	nameWidth := min(box.Width/4, 30)
	barWidth := min(box.Width-nameWidth-2*cell-gainWidth-7, 30)
	line := func(name, alone, taught, bar, gain string) string {
		return layout.Cell(theme, name, nameWidth+2) + layout.PadLeft(alone, cell) + layout.PadLeft(taught, cell) + " " + layout.Pad(bar, barWidth) + " " + gain
	}
	lines := []string{line(theme.Muted.Render("  skill of"), theme.Muted.Render("alone"), theme.Muted.Render("taught"), "", theme.Muted.Render("gain (95%)"))}
	var all string
	for _, v := range s.Views() {
		name := "  " + theme.OfView(v).Render(s.ViewName(v))
		if int(v) == p.cursor {
			name = theme.Accent.Render(theme.Glyphs.Pointer) + " " + theme.Cursor.Render(s.ViewName(v))
		}
		switch found := panelOf(s, p.figures(), v); {
		case found == nil:
			lines = append(lines, line(name, theme.Faint.Render(theme.Glyphs.Ellipsis), theme.Faint.Render(theme.Glyphs.Ellipsis), "", ""))
		case found.err != nil:
			lines = append(lines, line(name, "", "", "", theme.Muted.Render("no panel")))
		default:
			t := found.teaching
			lines = append(lines, line(name, theme.Text.Render(screen.TwoPlaces(t.Alone.Value)), theme.Strong.Render(screen.TwoPlaces(t.Taught.Value)),
				plot.Bar(theme, theme.OfView(v), max(t.Taught.Value, 0), barWidth), found.gain(theme)))
			all = line(theme.Text.Render("  all the views"), "", theme.Text.Render(screen.TwoPlaces(t.All.Value)), plot.Bar(theme, theme.Muted, max(t.All.Value, 0), barWidth), theme.Muted.Render("the teacher, at any size"))
		}
	}
	frame := layout.Box{Title: fmt.Sprintf("Each view's best panel of up to %d", searchForPanels(s).Goal.MaxFeatures), Note: "optimistic",
		Footer: "skill: 0 is " + s.Baseline() + ", and 1 is perfect"}
	if p.honest {
		frame.Note = "honest"
	}
	return box.Lines(theme, frame, append(lines, all))
}

func (p *panel) gain(theme *themes.Theme) string {
	signed := func(x float64) string { return strings.Replace(fmt.Sprintf("%+.2f", x), "-", "−", 1) }
	low, high := p.plan.Interval(p.teaching.Gain)
	text := theme.Text.Render(signed(p.teaching.Gain.Value))
	if high-low >= 0.01 {
		text += theme.Muted.Render(" (" + signed(low) + " to " + signed(high) + ")")
	}
	return text
}

// verdict says what teaching did for the chosen view.
func (p *viewsPart) verdict(s screen.State, theme *themes.Theme) string {
	v, job := engine.View(p.cursor), p.figures()
	found := panelOf(s, job, v)
	if s.Following {
		return theme.Muted.Render(choosing)
	}
	if found == nil {
		return s.WhyMissing(theme, job.Activity, job.Status(s.Latest))
	}
	if found.err != nil {
		return theme.Muted.Render(screen.OneLine(found.err.Error()))
	}
	text := "Teaching made no clear difference to " + s.ViewName(v) + "."
	switch low, _ := found.plan.Interval(found.teaching.Gain); {
	case found.teaching.Untaught == found.teaching.Models:
		text = "Teaching did not help " + s.ViewName(v) + ", so its panel is the untaught one."
	case low > 0:
		text = "Teaching clearly helped " + s.ViewName(v) + "."
	}
	if low, _ := found.plan.Interval(found.teaching.Gap); low > 0 {
		return theme.Text.Render(text + " All the views together do better still.")
	}
	return theme.Text.Render(text + " All the views together are not clearly better.")
}

// panelBox names a panel's features, in as many columns as they need.
func panelBox(s screen.State, theme *themes.Theme, box screen.Area, v engine.View) string {
	frame, found := layout.Box{Title: s.ViewTitle(theme, v)}, panelOf(s, choosePanels, v)
	if found == nil {
		return box.Message(theme, frame, s.WhyMissing(theme, choosePanels.Activity, choosePanels.Status(s.Latest)))
	}
	const leastWidth = 18
	room := max(box.Height-2, 1)
	columns := max(min((len(found.features)+room-1)/room, (box.Width-2)/leastWidth), 1)
	width, names := (box.Width-2)/columns, engine.Pick(s.Study.View(v).Features, found.features)
	frame.Note = words.Count(len(found.features), "feature")
	frame.FooterNote = "effect per SD"
	if s.Procedure.Choose && s.Procedure.Goal == searchForPanels(s).deploying(v).Goal {
		frame.Title += theme.Good.Render(" in use")
	}
	if more := len(found.features) - columns*room; more > 0 {
		frame.Footer = fmt.Sprintf("%d more", more)
	}
	names = names[:min(len(found.features), columns*room)]
	spelt, lines := make([]string, len(names)), make([]string, room)
	for k, name := range names {
		spelt[k] = theme.Spell(name)
	}
	barWidth, most := min(width/3, 21), 0.0
	for _, effect := range found.effects {
		most = max(most, math.Abs(effect))
	}
	nameWidth := min(width-barWidth-3, 44)
	for k, name := range layout.Names(theme, spelt, nameWidth) {
		lines[k%room] += layout.Pad(" "+layout.Pad(theme.Text.Render(name), nameWidth)+" "+plot.SignedBar(theme, found.effects[k], most, barWidth), width)
	}
	return box.Lines(theme, frame, lines)
}
