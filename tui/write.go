package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/safefile"
	"github.com/gpna/gpna/io/study"
)

// output is all that a file is made from.
type output struct {
	page   report.Page
	design *engine.Design
	scheme validate.Scheme
	// stem is the start of each file's path.
	stem string
	job  *fileTask
}

// saver writes files, never over an old one, and returns their paths.
type saver func(context.Context, output) ([]string, error)

func saveModel(_ context.Context, o output) ([]string, error) {
	table, err := safefile.WriteNew(o.stem+"-features.csv", o.page.WriteFeatures)
	if err != nil {
		return nil, err
	}
	saved := model.New(o.page.Study, o.page.Fit.Fit, model.Options{Seed: o.page.Seed, Blend: o.page.Blend})
	path, err := safefile.WriteNew(o.stem+"-model.json", saved.Write)
	if err != nil {
		return []string{table}, err
	}
	return []string{table, path}, nil
}

func saveReport(ctx context.Context, o output) ([]string, error) {
	err := o.page.Measure(ctx, o.design, report.MeasureOptions{Scheme: o.scheme, Progress: func(_ string, done, total int) {
		o.job.report("report", share(done, total))
	}})
	if err != nil {
		return nil, err
	}
	path, err := safefile.WriteNew(o.stem+"-report.html", o.page.WriteHTML)
	if err != nil {
		return nil, err
	}
	return []string{path}, nil
}

// writer writes files in the background, one job at a time.
type writer struct {
	wanted   []saver   // they wait for the fit to settle
	job      *fileTask // nil unless one is under way
	thenQuit bool

	running sync.WaitGroup
	mu      sync.Mutex
	paths   []string
}

type writtenMsg struct {
	job   *fileTask
	paths []string
	err   error
}

func (e *explorer) want(save saver) {
	const mostWaiting = 2
	if len(e.files.wanted) < mostWaiting {
		e.files.wanted = append(e.files.wanted, save)
	}
	e.session.paused = false
	if !e.session.settled() {
		e.session.notice = tell("The files will be written once the fit has settled. Escape cancels.")
	}
}

func (e *explorer) writeIfSettled() tea.Cmd {
	w, s := &e.files, e.session
	if len(w.wanted) == 0 || w.job != nil || !s.settled() {
		return nil
	}
	save := w.wanted[0]
	w.wanted = w.wanted[1:]
	if err := s.now().Status(worker.Fit).Err; err != nil {
		w.wanted, w.thenQuit = nil, false
		s.notice = failure(fmt.Errorf("there is no fit to write: %w", err))
		return nil
	}
	ctx, cancel := context.WithCancel(e.ctx)
	w.job = &fileTask{cancel: cancel}
	w.job.report("writing", math.NaN())
	page := s.page()
	page.Version, page.FoldArgs = e.options.Version, e.options.FoldArgs
	for _, tab := range e.tabs {
		if screen, ok := tab.screen.(reporter); ok {
			screen.addTo(s.state, &page)
		}
	}
	if sample := e.source.sample; e.source.files == nil {
		page.BuiltIn = &report.BuiltIn{Name: sample.Name, Files: sample.Options(sample.Name)}
	}
	o := output{page, s.design, s.scheme, filepath.Join(e.options.Folder, fileStem(s.study)), w.job}

	// It starts now, not as a command, so that quitting at once cannot lose it.
	done := make(chan writtenMsg, 1)
	w.running.Go(func() {
		msg := writtenMsg{job: o.job}
		defer func() {
			if cause := recover(); cause != nil {
				msg.err = fmt.Errorf("internal error; please report it: %v", cause)
			}
			cancel()
			done <- msg
		}()
		msg.paths, msg.err = save(ctx, o)
		w.mu.Lock()
		defer w.mu.Unlock()
		w.paths = append(w.paths, msg.paths...)
	})
	return func() tea.Msg { return <-done }
}

// page is the account of the model on screen, with the most honest held-out figures at hand.
func (s state) page() report.Page {
	page := report.Page{Fit: *s.result(), Tuning: s.search, Seed: s.scheme.Seed}
	switch {
	case s.search != nil && s.search == s.tuning() && s.latest.Nested != nil:
		page.HeldOut, page.Nested = s.latest.Nested, true
	case s.averaged(): // the report validates it by tuning afresh in each fold
	default:
		if page.HeldOut = s.now().HeldOut; s.optimistic {
			page.Notes = []string{"the same folds chose this setting, so its held-out figures are optimistic; nested validation gives honest ones"}
		}
	}
	return page
}

func (e *explorer) written(msg writtenMsg) tea.Cmd {
	if e.files.job == msg.job {
		e.files.job = nil
	}
	switch {
	case errors.Is(msg.err, context.Canceled):
	case msg.err != nil:
		e.files.thenQuit = false
		e.session.notice = failure(msg.err)
	default:
		e.session.notice = tell("Wrote %s", oneLine(strings.Join(msg.paths, " and ")))
	}
	if e.files.thenQuit && !e.files.pending() {
		return tea.Quit
	}
	return nil
}

func (w *writer) pending() bool { return w.job != nil || len(w.wanted) > 0 }

// abandon cancels whatever is being written or waits to be.
func (w *writer) abandon() {
	if w.job != nil {
		w.job.cancel()
	}
	w.job, w.wanted, w.thenQuit = nil, nil, false
}

// close waits for the job in hand, and returns every path written.
func (w *writer) close() []string {
	w.running.Wait()
	return w.paths
}

// fileStem makes a safe start for a file's name out of the study's and the outcome's.
func fileStem(st *study.Study) string {
	const longest = 24
	var parts []string
	for _, name := range []string{strings.TrimSuffix(st.Name, " (simulated)"), st.Response} {
		words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
		if part := []rune(strings.Join(words, "_")); len(part) > 0 {
			parts = append(parts, string(part[:min(len(part), longest)]))
		}
	}
	return cmp.Or(strings.Join(slices.Compact(parts), "-"), "gpna")
}
