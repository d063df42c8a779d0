package tui

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/study"
	sampledata "github.com/gpna/gpna/sample_data"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/features"
	"github.com/gpna/gpna/tui/internal/layout"
)

// source is what to open.
type source struct {
	sample sampledata.Sample
	files  *study.Options // nil for the sample
	// tables have been read, and wait for an outcome to be chosen from the candidates.
	tables     *study.Files
	candidates []study.Candidate
	answered   bool // files has an outcome that the user picked
	start      *model.Model
	// plain ignores Options.Settings and Given, which were meant for another study.
	plain bool
}

// opened is a study that is ready for a worker.
type opened struct {
	study   *study.Study
	design  *engine.Design
	indexes []*features.Index // by view
	scheme  validate.Scheme
	// given is what the suggestion has to keep. It is nil if there is to be none.
	given *givenSettings
	first choice
	saved model.Reopened
}

// fileTask is reading or writing that goes on in the background.
type fileTask struct {
	cancel   context.CancelFunc
	progress atomic.Pointer[taskProgress]
}

type taskProgress struct {
	label string
	share float64 // NaN if unknown
}

type loadedMsg struct {
	loading *fileTask
	source  source
	opened  *opened
	err     error
}

// load starts to open a source. Whatever is on screen stays until that has worked.
func (e *explorer) load(from source) tea.Cmd {
	ctx, cancel := context.WithCancel(e.ctx)
	l, options := &fileTask{cancel: cancel}, e.options
	if from.plain {
		options.Settings, options.JointGiven = nil, false
		if options.Given != nil {
			options.Given = func(*study.Study) (engine.Settings, error) { return engine.Settings{}, nil }
		}
	}
	l.report("Opening the study", math.NaN())
	e.loading, e.question, e.source.tables = l, nil, nil
	return func() tea.Msg {
		defer cancel()
		msg := loadedMsg{loading: l}
		var st *study.Study
		if st, msg.err = l.read(ctx, &from); msg.err == nil {
			l.report("Preparing the features", math.NaN())
			msg.opened, msg.err = prepare(ctx, st, from.start, options)
		}
		msg.source = from
		return msg
	}
}

func (l *fileTask) report(label string, share float64) { l.progress.Store(&taskProgress{label, share}) }

func (l *fileTask) read(ctx context.Context, from *source) (*study.Study, error) {
	if from.files == nil {
		return from.sample.Load()
	}
	o, tables := *from.files, from.tables
	if tables == nil {
		o.Progress = func(p study.Progress) { l.report("Reading "+oneLine(p.File), share(p.Done, p.Total)) }
		var err error
		if tables, err = study.Read(ctx, o); err != nil {
			return nil, err
		}
	}
	l.report("Joining the tables", math.NaN())
	st, err := tables.Join(ctx, *from.files)
	from.tables = nil // a study takes them over, so another outcome means reading again
	if unchosen, ok := errors.AsType[*study.ResponseError](err); ok && from.candidates == nil {
		from.candidates = unchosen.Candidates
	}
	if err != nil && from.candidates != nil {
		from.tables = tables
	}
	return st, err
}

func prepare(ctx context.Context, st *study.Study, start *model.Model, options Options) (o *opened, err error) {
	o = &opened{study: st}
	if o.design, err = engine.NewDesign(ctx, st.Data); err != nil {
		return nil, err
	}
	var base engine.Settings
	if start != nil {
		if o.saved, err = start.Reopen(ctx, st, engine.NewFitter(o.design)); err != nil {
			return nil, err
		}
		base = o.saved.Fit.Settings
	}
	if options.Settings != nil {
		o.first.settings, err = options.Settings(base, st)
	} else {
		o.first.settings, err = base.Resolve(st.Data)
	}
	if err != nil {
		return nil, err
	}
	if o.saved.Exact {
		o.first = choice{settings: base, fit: o.saved.Fit, blend: o.saved.Blend, noExchanges: o.saved.Blend != nil,
			optimistic: o.saved.Fit.Stop == engine.Averaged}.with(o.first.settings)
	}
	// The paper's solver is there to show the paper, so it keeps the paper's defaults.
	if options.Given != nil && o.first.settings.Solver != engine.Paper {
		if err := o.prepareSuggestion(options); err != nil {
			return nil, err
		}
	}
	if options.Scheme != nil {
		if o.scheme, err = options.Scheme(st); err != nil {
			return nil, err
		}
	}
	for _, v := range o.views() {
		o.indexes = append(o.indexes, features.NewIndex(st.View(v).Features))
	}
	return o, nil
}

// prepareSuggestion notes what the user gave, and opens on a first guess at the rest unless there is a saved model.
func (o *opened) prepareSuggestion(options Options) error {
	given, err := options.Given(o.study)
	if err != nil {
		return err
	}
	o.given = &givenSettings{given, options.JointGiven}
	if o.saved.Fit == nil {
		o.first.noExchanges = true
		o.first.settings, err = validate.FirstGuess(o.design, given)
	}
	return err
}

func (e *explorer) loaded(msg loadedMsg) tea.Cmd {
	if msg.loading != e.loading {
		return nil
	}
	e.loading = nil
	switch {
	case msg.err == nil:
		e.source = msg.source
		return e.begin(msg.opened)
	case len(msg.source.candidates) > 0:
		e.source = msg.source
		e.askOutcome(msg.err)
	case e.session != nil:
		e.session.notice = failure(msg.err)
	default:
		e.fatal = msg.err
		return tea.Quit
	}
	return nil
}

func (l *fileTask) view(theme *themes.Theme, spinner string, size area) string {
	const barWidth = 40
	p := l.progress.Load()
	text := theme.Accent.Render(spinner) + " " + theme.Text.Render(p.label) + "\n"
	if !math.IsNaN(p.share) {
		filled := int(p.share * barWidth)
		text += theme.Accent.Render(layout.Repeat(theme.Glyphs.TrackFilled, filled)) +
			theme.Faint.Render(layout.Repeat(theme.Glyphs.TrackEmpty, barWidth-filled)) + theme.Muted.Render(fmt.Sprintf(" %3.0f%%", 100*p.share))
	}
	return layout.Message(text, size.width, size.height)
}
