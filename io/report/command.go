package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// SettingsArgs returns the flags that give resolved settings, not quoted for a shell.
func SettingsArgs(st *study.Study, s engine.Settings) []string {
	var args []string
	add := func(needed bool, words ...string) {
		if needed {
			args = append(args, words...)
		}
	}
	if x, z := s.View(engine.X), s.View(engine.Z); s.NumViews() == 2 && !x.Omitted && !z.Omitted {
		add(true, "--s1", strconv.Itoa(x.Size), "--s2", strconv.Itoa(z.Size))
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
		add(true, "--sizes", describeSizes(s, ","))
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

// modelDownload is the name under which a page offers its model.
const modelDownload = "gpna-model.json"

// needsModel is true if settings alone might not give the same fit: a warm
// start can end on another local minimum, and a blend has no flags.
func (p *Page) needsModel() bool { return p.Command == nil && (p.Fit.Fit.Warm || p.Blend != nil) }

// commands returns the lines that write the page again.
func (p *Page) commands() (lines []string) {
	if p.Command != nil {
		return []string{ShellCommand(p.Command...)}
	}
	files := p.Study.Options
	if b := p.BuiltIn; b != nil {
		files, lines = b.Files, []string{ShellCommand("gpna", "simulate", b.Name, "--study", b.Name)}
	}
	words := slices.Concat([]string{"gpna", "report"}, files.Args(), SettingsArgs(p.Study, p.Fit.Fit.Settings), p.FoldArgs)
	if p.FDR != 0 {
		words = append(words, "--fdr", csvNumber(p.FDR))
	}
	if p.needsModel() {
		words = append(words, "--start", modelDownload)
	}
	return append(lines, ShellCommand(append(words, "--seed", strconv.FormatUint(p.Seed, 10), "-o", "report.html")...))
}
