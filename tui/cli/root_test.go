package cli

import (
	"errors"
	"io"
	"strings"
	"testing"
	"time"
)

func TestVersionHelpAndCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"--version":                "gpna " + programVersion(),
		"--help":                   "predict",
		"help fit":                 "--s1 N",
		"completion bash":          "__start_gpna",
		"completion zsh":           "#compdef gpna",
		"completion fish":          "complete -c gpna",
		"completion powershell":    "Register-ArgumentCompleter",
		"__complete pre":           "predict",
		"__complete fit --sol":     "--solver",
		"__complete fit --scale m": "minmax",
	} {
		if got := succeed(t, strings.Fields(line)...).stdout; !strings.Contains(got, want) {
			t.Errorf("gpna %s printed no %q", line, want)
		}
	}
	fail(t, exitUsage, "name a shell", "completion")
	fail(t, exitUsage, "csh", "completion", "csh")
}

type fullWriter struct{}

func (fullWriter) Write([]byte) (int, error) { return 0, errors.New("no space left on device") }

func TestResultsThatCannotBeWrittenFailTheJob(t *testing.T) {
	files := simulateStudy(t)
	for _, args := range [][]string{{"--version"}, with(files, "fit"), with(files, "fit", "--json")} {
		var stderr strings.Builder
		if status := run(t.Context(), args, nil, fullWriter{}, &stderr); status != exitFailure || !strings.Contains(stderr.String(), "no space left") {
			t.Errorf("gpna %q exited with %d and said %q", args, status, stderr.String())
		}
	}
}

func TestProgressFitsItsLineAndMakesWayForWarnings(t *testing.T) {
	var screen strings.Builder
	w := &statusWriter{out: &screen, columns: func() int { return 21 }}
	w.show((&progress{label: "Tuning", done: 1, total: 4}).line(time.Second))
	io.WriteString(w, "warning\n")
	if want := "\rTuning [=====       \r" + strings.Repeat(" ", 20) + "\rwarning\n"; screen.String() != want {
		t.Errorf("got %q, want %q", screen.String(), want)
	}
}
