package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/study"
)

// SettingsArgs returns the flags that give resolved settings, not quoted for a shell. A size that is open gets none.
func SettingsArgs(st *study.Study, s engine.Settings) []string {
	var args []string
	add := func(needed bool, words ...string) {
		if needed {
			args = append(args, words...)
		}
	}
	open := func(v engine.View) bool { return s.View(v).Size == 0 && !s.View(v).Omitted }
	if x, z := s.View(engine.X), s.View(engine.Z); s.NumViews() == 2 && !x.Omitted && !z.Omitted {
		add(!open(engine.X), "--s1", strconv.Itoa(x.Size))
		add(!open(engine.Z), "--s2", strconv.Itoa(z.Size))
		add(x.Weight.Manual, "-a", csvNumber(x.Weight.Value))
		add(z.Weight.Manual, "-b", csvNumber(z.Weight.Value))
	} else {
		anyManual := false
		weights := joinViews(s.NumViews(), ",", func(v engine.View) any {
			if view := s.View(v); view.Weight.Manual && !view.Omitted {
				anyManual = true
				return csvNumber(view.Weight.Value)
			}
			return "auto"
		})
		add(!slices.ContainsFunc(engine.EachView(s.NumViews()), open), "--sizes", describeSizes(s, ","))
		add(anyManual, "--view-weights", weights)
	}
	add(s.Joint != 0, "--joint", csvNumber(s.Joint))
	add(s.Agreement.Manual, "-c", csvNumber(s.Agreement.Value))
	add(s.Ridge.Manual, "--ridge", csvNumber(s.Ridge.Value))
	defaults, _ := engine.Settings{}.Resolve(st.Data) // they suit any study
	add(s.Scale != defaults.Scale, "--scale", string(s.Scale))
	add(s.NoIntercept != defaults.NoIntercept, "--no-intercept")
	add(s.Solver != defaults.Solver, "--solver", string(s.Solver))
	add(s.Tol != defaults.Tol, "--tol", csvNumber(s.Tol))
	add(s.MaxIter != defaults.MaxIter, "--max-iter", strconv.Itoa(s.MaxIter))
	for _, v := range engine.EachView(s.NumViews()) {
		for _, j := range s.View(v).Pinned {
			args = append(args, "--pin", fmt.Sprintf("%v:%s", v, st.View(v).Features[j]))
		}
		for _, j := range s.View(v).Excluded {
			args = append(args, "--exclude", fmt.Sprintf("%v:%s", v, st.View(v).Features[j]))
		}
	}
	return args
}

// ProcedureArgs returns the flags with which cv and report follow a procedure, not quoted
// for a shell. complete is false if flags cannot say it all, so that it takes --start MODEL.
func ProcedureArgs(st *study.Study, p validate.Procedure) (args []string, complete bool) {
	s, err := p.Settings.Resolve(st.Data)
	if err != nil {
		return nil, false
	}
	complete = !(p.Informed && p.Choose) && p.Amended == nil && p.InnerFolds == 0 && p.InnerRepeats == 0
	if !p.Choose {
		if args = SettingsArgs(st, s); p.LearnBlend {
			args = append(args, "--learn-blend")
		}
		if p.Informed {
			args = append(args, "--informed")
		}
		if p.Search == engine.SearchNone {
			args = append(args, "--no-exchanges")
		}
		return append(args, schemeArgs(p.Scheme)...), complete && p.Blend == nil && p.Search != engine.SearchQuick
	}
	held := 0
	for _, v := range engine.EachView(s.NumViews()) {
		view := s.View(v)
		if view.Size = p.Settings.View(v).Size; view.Size > 0 || view.Omitted {
			held++
		}
		s = s.WithView(v, view)
	}
	args = slices.Concat(goalArgs(p.Goal, p.Rule), SettingsArgs(st, s), schemeArgs(p.Scheme))
	if p.Goal.HoldJoint && s.Joint == 0 {
		args = append(args, "--joint", "0")
	}
	// Only --s1 and --s2 hold some sizes and leave others open.
	return args, complete && (held == 0 || held == s.NumViews() || slices.Contains(args, "--s1") || slices.Contains(args, "--s2"))
}

// goalArgs ask cv or report for the same kind of model.
func goalArgs(goal validate.Goal, rule validate.Rule) []string {
	args := []string{"--tune"}
	if goal.Suggest {
		args[0] = "--suggest"
	}
	if goal.Average {
		args = append(args, "--average")
	}
	if goal.Deploys() {
		args = append(args, "--deploy", strings.Join(eachDeployed(goal, func(v engine.View) string { return strconv.Itoa(int(v) + 1) }), ","))
	}
	if goal.MaxFeatures > 0 {
		args = append(args, "--max-features", strconv.Itoa(goal.MaxFeatures))
	}
	if rule == validate.RuleOneSE {
		args = append(args, "--rule", string(rule))
	}
	return args
}

func schemeArgs(s validate.Scheme) (args []string) {
	add := func(needed bool, flag string, value any) {
		if needed {
			args = append(args, flag, fmt.Sprint(value))
		}
	}
	c := s.Columns
	add(s.Folds > 0, "--folds", s.Folds)
	add(s.TestSize > 0, "--test-size", s.TestSize)
	add(s.Repeats > 0, "--repeats", s.Repeats)
	add(c.Group != "", "--group", c.Group)
	add(c.Fold != "", "--fold-column", c.Fold)
	add(c.Holdout != "", "--holdout", c.Holdout+"="+c.HoldoutValues)
	add(true, "--seed", s.Seed)
	return args
}

// modelDownload is the name under which a page offers its model.
const modelDownload = "gpna-model.json"

// modelArgs returns the flags that make the page's model, and whether they name its file.
// A warm start needs that too, as it can end on another local minimum.
func (p *Page) modelArgs() (args []string, needsModel bool) {
	start, warm := []string{"--start", modelDownload}, p.Fit.Fit.Warm
	if p.Procedure == nil {
		if args = append(SettingsArgs(p.Study, p.Fit.Fit.Settings), p.FoldArgs...); warm || p.learned() {
			args = append(args, start...)
		}
		return append(args, "--seed", strconv.FormatUint(p.Seed, 10)), warm || p.learned()
	}
	if args, complete := ProcedureArgs(p.Study, *p.Procedure); complete && (p.Procedure.Choose || !warm) {
		return args, false
	}
	return start, true
}

// commands returns the lines that write the page again.
func (p *Page) commands() (lines []string) {
	if p.Command != nil {
		return []string{ShellCommand(p.Command...)}
	}
	files := p.Study.Options
	if b := p.BuiltIn; b != nil {
		files, lines = b.Files, []string{ShellCommand("gpna", "simulate", b.Name, "--study", b.Name)}
	}
	args, _ := p.modelArgs()
	words := slices.Concat([]string{"gpna", "report"}, files.Args(), args)
	if p.FDR != 0 {
		words = append(words, "--fdr", csvNumber(p.FDR))
	}
	return append(lines, ShellCommand(append(words, "-o", "report.html")...))
}
