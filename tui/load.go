package tui

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/study"
	sampledata "github.com/gpna/gpna/sample_data"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/data"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// fileTask is reading or writing that goes on in the background.
type fileTask struct {
	cancel   context.CancelFunc
	progress atomic.Pointer[taskProgress]
}

type taskProgress struct {
	label string
	share float64 // NaN if unknown
}

func (l *fileTask) report(label string, share float64) { l.progress.Store(&taskProgress{label, share}) }

// share is the part of a job that is done, or NaN if that is not known.
func share[T int | int64](done, total T) float64 {
	if total <= 0 {
		return math.NaN()
	}
	return min(float64(done)/float64(total), 1)
}

// loading is a study on its way to the screen. Whatever is there stays until it has arrived.
type loading struct {
	fileTask
	source   source
	analysis screen.Analysis
	// finish gives the joined study its folds and its first model.
	finish func(context.Context, *opened) error
	// leaving is called as the study takes the place of another analysis of the same tables. It is nil for new tables.
	leaving func()
	// typed is the keys that were pressed meanwhile.
	typed []tea.KeyMsg
}

type loadedMsg struct {
	*loading
	opened     *opened
	candidates []study.Candidate
	err        error
}

// openFirst opens the study of the program's options.
func (e *explorer) openFirst(analysis screen.Analysis) tea.Cmd {
	return e.load(&loading{source: e.source, analysis: analysis, finish: func(ctx context.Context, o *opened) error { return o.begin(ctx, e.options) }})
}

// openBuiltIn ignores the settings and the columns of the options, which were meant for another study.
func (e *explorer) openBuiltIn(name string) tea.Cmd {
	sample, err := sampledata.Find(name)
	if err != nil {
		return e.apply(screen.Failure(err))
	}
	from, seed := builtIn(sample), e.session.Scheme.Seed
	return e.load(&loading{source: from, analysis: screen.Analysis{Options: from.all}, finish: func(ctx context.Context, o *opened) error {
		o.Scheme.Seed = seed
		return o.begin(ctx, Options{Given: func(*study.Study) (engine.Settings, error) { return engine.Settings{}, nil }})
	}})
}

// rejoin opens another analysis of the present tables.
func (e *explorer) rejoin(to screen.Analysis, leaving func(), finish func(context.Context, *opened) error) tea.Cmd {
	to.Options.Labels = to.Folds.Columns.Names()
	return e.load(&loading{source: e.source, analysis: to, leaving: leaving, finish: func(ctx context.Context, o *opened) (err error) {
		if o.Scheme, err = to.Folds.Bind(o.Study); err != nil {
			return err
		}
		return finish(ctx, o)
	}})
}

// reopen follows a kept model's command. The tables are read again only if it has views that these lack.
func (e *explorer) reopen(kept screen.Kept) tea.Cmd {
	if e.options.Reopen == nil || len(kept.Command) == 0 {
		return e.apply(screen.Tell("It reopens with: %s", report.ShellCommand(kept.Command...)))
	}
	options, err := e.options.Reopen(kept.Command[1:])
	if err != nil {
		return e.apply(screen.Failure(err))
	}
	from, files := e.source, options.Sample.Options(options.Sample.Name)
	if options.Files != nil {
		files = *options.Files
	}
	if files.NumViews() > from.all.NumViews() {
		from = source{sample: options.Sample, all: files}
	}
	return e.load(&loading{source: from, analysis: screen.Analysis{Options: files, Aside: kept.Aside}, leaving: e.session.remember,
		finish: func(ctx context.Context, o *opened) error {
			o.note = "Made " + kept.Name + " again. Keep it with +, and others can be paired with it."
			return o.begin(ctx, options)
		}})
}

func (e *explorer) load(l *loading) tea.Cmd {
	ctx, cancel := context.WithCancel(e.ctx)
	l.cancel = cancel
	l.report("Opening the study", math.NaN())
	e.loading, e.question = l, nil
	return func() tea.Msg {
		defer cancel()
		msg := loadedMsg{loading: l}
		msg.opened, msg.candidates, msg.err = l.run(ctx)
		return msg
	}
}

// run returns the columns that could be the outcome too, even beside an error.
func (l *loading) run(ctx context.Context) (o *opened, candidates []study.Candidate, err error) {
	l.source, err = l.source.read(ctx, func(p study.Progress) { l.report("Reading "+screen.OneLine(p.File), share(p.Done, p.Total)) })
	if err != nil {
		return nil, nil, err
	}
	l.report("Joining the tables", math.NaN())
	options, join, consumed := l.analysis.Options, l.source.join, l.leaving == nil && l.source.tooLargeToKeep()
	candidates, _ = l.source.tables.Candidates(options) // whatever is wrong, joining says so too
	if consumed {
		join = l.source.tables.Join
	}
	st, err := join(ctx, options)
	if err != nil {
		return nil, candidates, err
	}
	if consumed {
		l.source.tables = nil
	}
	l.analysis.Options = st.Options
	l.analysis.Options.Progress = nil
	l.report("Preparing the features", math.NaN())
	if o, err = newOpened(ctx, st, l.analysis); err != nil {
		return nil, nil, err
	}
	o.Candidates, o.Join, o.BuiltIn = candidates, l.source.join, l.source.sample.Name != ""
	return o, nil, l.finish(ctx, o)
}

func (e *explorer) loaded(msg loadedMsg) tea.Cmd {
	if msg.loading != e.loading {
		return nil
	}
	e.loading = nil
	_, unchosen := errors.AsType[*study.ResponseError](msg.err)
	switch {
	case msg.err == nil:
		e.source = msg.source
		return e.show(msg.opened, msg.loading)
	case e.session != nil:
		e.session.notice = screen.Failure(fmt.Errorf("nothing has changed: %w", msg.err))
	case len(msg.candidates) > 0 && (unchosen || e.source.tables != nil):
		var failure error // of an answer that was given before
		if e.source.tables != nil {
			failure = msg.err
		}
		e.source = msg.source
		return e.apply(data.AskOutcome(msg.candidates, screen.Analysis{Options: e.source.all, Aside: msg.analysis.Aside}, failure))
	default:
		e.fatal = msg.err
		return tea.Quit
	}
	return nil
}

// show puts a study on screen, and then obeys the keys that were typed ahead.
func (e *explorer) show(o *opened, l *loading) tea.Cmd {
	switch {
	case l.leaving != nil:
		l.leaving()
	case e.session == nil:
		e.session, e.tabs = &session{}, newTabs()
		e.session.Command = func() []string { return e.command(false) }
		e.session.Kept, e.session.Looks = e.resumed.Kept, e.resumed.Looks
		if o.first.choice.Fit != nil {
			e.stored = storedModel{e.options.StartPath, o.Opened, o.first.choice, true}
		}
	default:
		e.session.past, e.session.future, e.session.Kept, e.session.Looks = nil, nil, nil, 0
		e.tabs, e.tab = newTabs(), 0
	}
	e.files.wanted = nil
	cmds := []tea.Cmd{e.session.open(e.ctx, o), e.openLesson(), e.refresh()}
	for _, key := range l.typed {
		cmds = append(cmds, e.press(key), e.refresh())
	}
	return tea.Batch(cmds...)
}

func (l *fileTask) view(theme *themes.Theme, spinner string, size screen.Area) string {
	const barWidth = 40
	p := l.progress.Load()
	text := theme.Accent.Render(spinner) + " " + theme.Text.Render(p.label) + "\n"
	if !math.IsNaN(p.share) {
		filled := int(p.share * barWidth)
		text += theme.Accent.Render(layout.Repeat(theme.Glyphs.TrackFilled, filled)) +
			theme.Faint.Render(layout.Repeat(theme.Glyphs.TrackEmpty, barWidth-filled)) + theme.Muted.Render(fmt.Sprintf(" %3.0f%%", 100*p.share))
	}
	return layout.Message(text, size.Width, size.Height)
}
