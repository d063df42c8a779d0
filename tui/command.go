package tui

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/tui/internal/resume"
	"github.com/gpna/gpna/tui/internal/screen"
)

// storedModel is a choice that a file holds.
type storedModel struct {
	path   string
	opened *screen.Opened
	choice screen.Choice
	// opening is set if the explorer started from the file. It may then be all that tells how the model was made.
	opening bool
}

func (m storedModel) holds(s *session) bool {
	return m.path != "" && m.opened == s.Opened && reflect.DeepEqual(m.choice, s.Choice)
}

// studyArgs name the tables and say how to join them.
func (e *explorer) studyArgs() []string {
	args := e.session.Analysis.Options.Args()
	if name := e.source.sample.Name; name != "" {
		flags := slices.IndexFunc(append(args, "-"), func(arg string) bool { return strings.HasPrefix(arg, "-") })
		if slices.Equal(args, e.source.sample.Options(name).Args()) {
			flags = len(args)
		}
		return append([]string{"--study", name}, args[flags:]...)
	}
	return args
}

// command returns the words that open the explorer on the present analysis and model.
// If fromScratch is set, the caller knows that a cold start finds the same features.
func (e *explorer) command(fromScratch bool) []string {
	s, words := e.session, append([]string{"gpna"}, e.studyArgs()...)
	if e.stored.holds(s) && e.stored.opening {
		return append(words, "--start", e.stored.path)
	}
	p := s.Procedure
	if p.Scheme = s.Scheme; s.Following {
		p = *s.Aim
		p.Scheme = s.Scheme
	}
	if amended := p.Amended; amended != nil { // the nearest that flags can say: to search with those pins
		for _, v := range s.Views() {
			view := p.Settings.View(v)
			view.Pinned, view.Excluded = amended.View(v).Pinned, amended.View(v).Excluded
			p.Settings = p.Settings.WithView(v, view)
		}
	}
	args, _ := report.ProcedureArgs(s.Study, p)
	if p.Informed && !p.Choose && !slices.Contains(args, "--informed") {
		args = append(args, "--informed")
	}
	// A refit may end on other features than a cold start does, so it names its own.
	if fit := s.Now().Fit; fit != nil && fit.Warm && !p.Choose && !fromScratch {
		for _, v := range s.Views() {
			for _, j := range fit.View(v).Support() {
				args = append(args, "--from", fmt.Sprintf("%v:%s", v, s.Study.View(v).Features[j]))
			}
		}
	}
	return append(words, args...)
}

// script returns the command that makes the model on screen again. A built-in study has only the explorer's.
func (e *explorer) script() []string {
	s := e.session
	words := e.command(e.coldStartAgrees())
	if e.stored.holds(s) {
		words = slices.Concat([]string{"gpna"}, e.studyArgs(), []string{"--start", e.stored.path})
	}
	switch k := slices.Index(words, "--tune"); {
	case s.BuiltIn:
		return words
	case k >= 0:
		return slices.Insert(slices.Delete(words, k, k+1), 1, "tune")
	}
	return slices.Insert(words, 1, "fit")
}

// coldStartAgrees reports whether a fit from scratch is soon found to select what is on screen.
func (e *explorer) coldStartAgrees() bool {
	const patience = time.Second
	s := e.session
	shown := s.Now().Fit
	if shown == nil || !shown.Warm || s.Procedure.Choose {
		return false
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	cold, err := engine.NewFitter(s.Design).Fit(ctx, s.Settings, engine.Options{Search: s.Procedure.Search})
	return err == nil && !slices.ContainsFunc(s.Views(), func(v engine.View) bool {
		return !slices.Equal(cold.View(v).Support(), shown.View(v).Support())
	})
}

// stateMark changes whenever the saved state would.
type stateMark struct {
	opened           *screen.Opened
	request          uint64
	following        bool
	stage            worker.Stage
	kept             *screen.Kept
	keptCount, looks int
}

// saveState hands the state to be saved, if it has changed.
func (e *explorer) saveState() {
	s := e.session
	if s.BuiltIn && len(s.past)+len(s.future)+len(s.Kept) == 0 { // a glance at a built-in study must not cost the folder its state
		return
	}
	mark := stateMark{opened: s.Opened, request: s.submitted, following: s.Following, keptCount: len(s.Kept), looks: s.Looks}
	if fit := s.Now().Fit; fit != nil {
		mark.stage = fit.Stage
	}
	if len(s.Kept) > 0 {
		mark.kept = &s.Kept[0]
	}
	if e.autosave != nil && mark != e.saved {
		e.saved = mark
		e.autosave.Save(resume.State{Args: e.command(false)[1:], Kept: s.Kept, Aside: s.Analysis.Aside, Looks: s.Looks})
	}
}
