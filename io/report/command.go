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
	args := []string{"--s1", strconv.Itoa(s.Size[engine.X]), "--s2", strconv.Itoa(s.Size[engine.Z])}
	add := func(needed bool, words ...string) {
		if needed {
			args = append(args, words...)
		}
	}
	add(s.Weight[engine.X].Manual, "-a", csvNumber(s.Weight[engine.X].Value))
	add(s.Weight[engine.Z].Manual, "-b", csvNumber(s.Weight[engine.Z].Value))
	add(s.Agreement.Manual, "-c", csvNumber(s.Agreement.Value))
	add(s.Ridge.Manual, "--ridge", csvNumber(s.Ridge.Value))
	defaults, _ := engine.Settings{}.Resolve(st.Data) // they suit any study
	add(s.Scale != defaults.Scale, "--scale", string(s.Scale))
	add(s.NoIntercept != defaults.NoIntercept, "--no-intercept")
	add(s.Solver != defaults.Solver, "--solver", string(s.Solver))
	add(s.Tol != defaults.Tol, "--tol", csvNumber(s.Tol))
	add(s.MaxIter != defaults.MaxIter, "--max-iter", strconv.Itoa(s.MaxIter))
	for _, v := range engine.Views() {
		for _, j := range s.Pinned[v] {
			args = append(args, "--pin", fmt.Sprintf("%v:%s", v, st.Views[v].Features[j]))
		}
		for _, j := range s.Excluded[v] {
			args = append(args, "--exclude", fmt.Sprintf("%v:%s", v, st.Views[v].Features[j]))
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
	if p.needsModel() {
		words = append(words, "--start", modelDownload)
	}
	return append(lines, ShellCommand(append(words, "--seed", strconv.FormatUint(p.Seed, 10), "-o", "report.html")...))
}
