package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/export"
	"github.com/gpna/gpna/io/model"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/safefile"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/tui/internal/picker"
	"github.com/gpna/gpna/tui/internal/screen"
)

// output is all that a file is made from.
type output struct {
	page   report.Page
	design *engine.Design
	// stem is the start of each file's path.
	stem string
	job  *fileTask
}

func (o output) model() *validate.Model {
	return &validate.Model{Fit: o.page.Fit.Fit, Procedure: *o.page.Procedure}
}

// saver writes files, never over an old one, and returns their paths.
type saver func(context.Context, output) ([]string, error)

func saveModel(_ context.Context, o output) ([]string, error) {
	saved := model.Of(o.page.Study, o.model())
	path, err := safefile.WriteNew(o.stem+"-model.json", saved.Write)
	if err != nil {
		return nil, err
	}
	table, err := safefile.WriteNew(o.stem+"-effects.csv", o.page.WriteEffects)
	if err != nil {
		return []string{path}, err
	}
	return []string{path, table}, nil
}

func saveReport(ctx context.Context, o output) ([]string, error) {
	err := o.page.Measure(ctx, o.design, report.MeasureOptions{Progress: func(_ string, done, total int) {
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

// saveForR writes the folder of gpna export.
func saveForR(ctx context.Context, o output) ([]string, error) {
	o.job.report("exporting", math.NaN())
	files, err := export.Files(ctx, o.page.Study, o.design, o.model(), o.page.HeldOut, func(_ string, done, total int) {
		o.job.report("exporting", share(done, total))
	})
	if err != nil {
		return nil, err
	}
	folder := o.stem + "-for-R"
	for number := 2; exists(folder); number++ {
		folder = fmt.Sprintf("%s-for-R-%d", o.stem, number)
	}
	if err := safefile.WriteFolder(folder, files); err != nil {
		os.Remove(folder) // only if it is empty
		return nil, err
	}
	return []string{folder + string(filepath.Separator)}, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// writer writes files in the background, one job at a time.
type writer struct {
	folder   string
	wanted   []saver   // they wait for the fit to settle
	job      *fileTask // nil unless one is under way
	thenQuit bool

	running sync.WaitGroup
	mu      sync.Mutex
	paths   []string
}

type writtenMsg struct {
	job   *fileTask
	save  saver
	of    storedModel // without its path
	paths []string
	err   error
}

func (e *explorer) want(save saver) {
	const mostWaiting = 2
	if len(e.files.wanted) < mostWaiting {
		e.files.wanted = append(e.files.wanted, save)
	}
	e.session.Paused = false
	if !e.session.Settled() {
		e.session.notice = screen.Tell("The files will be written once the fit has settled. Escape cancels.")
	}
}

func (e *explorer) writeIfSettled() tea.Cmd {
	w, s := &e.files, e.session
	if len(w.wanted) == 0 || w.job != nil || e.loading != nil || !s.Settled() {
		return nil
	}
	save := w.wanted[0]
	w.wanted = w.wanted[1:]
	if err := s.Now().Status(worker.Fit).Err; err != nil {
		w.wanted, w.thenQuit = nil, false
		s.notice = screen.Failure(fmt.Errorf("there is no fit to write: %w", err))
		return nil
	}
	ctx, cancel := context.WithCancel(e.ctx)
	w.job = &fileTask{cancel: cancel}
	w.job.report("writing", math.NaN())
	o := output{e.page(), s.Design, filepath.Join(w.folder, fileStem(s.Study)), w.job}
	msg := writtenMsg{job: o.job, save: save, of: storedModel{opened: s.Opened, choice: s.Choice}}

	// It starts now, not as a command, so that quitting at once cannot lose it.
	done := make(chan writtenMsg, 1)
	w.running.Go(func() {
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

// page is the account of the model on screen, with the held-out figures that are on screen too.
func (e *explorer) page() report.Page {
	s := e.session
	page := report.Page{Fit: *s.result(), Tuning: s.Tuning, HeldOut: s.Now().HeldOut, Seed: s.Scheme.Seed, Version: e.options.Version}
	if s.Procedure.Choose && !s.BeyondSliders() {
		page.HeldOut = nil // the report has time to repeat the choosing in each fold, for an honest figure
	}
	for _, tab := range e.tabs {
		if reporter, ok := tab.Screen.(screen.Reporter); ok {
			reporter.AddTo(s.State, &page)
		}
	}
	if name := e.source.sample.Name; name != "" {
		page.BuiltIn = &report.BuiltIn{Name: name, Files: s.Analysis.Options}
	}
	return page
}

func (e *explorer) askExport() screen.Action {
	savers := []saver{saveReport, saveForR, saveModel}
	return screen.Question{Title: "Export", Text: "Files go in " + cmp.Or(e.files.folder, "the working folder") + ", and never over an old one.",
		Items: []picker.Item{
			{Name: "Report", Description: "one HTML page with figures, methods and the model"},
			{Name: "For R", Description: "a folder with the joined tables, the effects and score.R"},
			{Name: "Model", Description: "for gpna predict, with the table of its effects, as w saves"},
		},
		Answer: func(k int) screen.Action { e.want(savers[k]); return nil }}
}

// saveFile writes a file of a screen's own.
func (e *explorer) saveFile(file screen.SaveFile) tea.Cmd {
	e.want(func(_ context.Context, o output) ([]string, error) {
		path, err := safefile.WriteNew(filepath.Join(filepath.Dir(o.stem), file.Name), file.Write)
		if err != nil {
			return nil, err
		}
		return []string{path}, nil
	})
	return nil
}

// askFolder offers to write elsewhere what could not be written.
func (e *explorer) askFolder(failed writtenMsg) screen.Action {
	folder, _ := os.UserHomeDir()
	return screen.Input{Label: screen.OneLine(failed.err.Error()) + ". Type another folder to write in:", Text: folder, Answer: func(typed string) screen.Action {
		if rest, found := strings.CutPrefix(typed, "~"); found && (rest == "" || os.IsPathSeparator(rest[0])) {
			typed = folder + rest
		}
		e.files.folder = typed
		e.want(func(ctx context.Context, o output) ([]string, error) {
			if err := os.MkdirAll(typed, 0o777); err != nil {
				return nil, err
			}
			return failed.save(ctx, o)
		})
		return nil
	}}
}

func (e *explorer) written(msg writtenMsg) tea.Cmd {
	if e.files.job == msg.job {
		e.files.job = nil
	}
	switch {
	case errors.Is(msg.err, context.Canceled):
	case msg.err != nil:
		e.files.thenQuit, e.help, e.question = false, nil, nil
		return e.apply(e.askFolder(msg))
	default:
		if first := msg.paths[0]; strings.HasSuffix(first, ".json") && !e.stored.holds(e.session) {
			msg.of.path = first
			e.stored = msg.of
		}
		e.session.notice = screen.Tell("Wrote %s", strings.Join(msg.paths, " and "))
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
