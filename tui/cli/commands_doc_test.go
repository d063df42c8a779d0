package cli

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestTheCommandsPageRuns(t *testing.T) {
	skipIfShort(t)
	page := contentOf(t, filepath.Join("..", "..", "docs", "commands.md"))
	t.Chdir(t.TempDir())
	blocks := regexp.MustCompile("(?s)```sh\r?\n(.*?)```").FindAllStringSubmatch(page, -1)
	for _, block := range blocks {
		for line := range strings.Lines(block[1]) {
			succeed(t, strings.Fields(line)[1:]...)
		}
	}
	for _, path := range []string{"features.csv", "predictions.csv", "report.html", "figures/held-out.svg", "paper/truth.csv"} {
		if !exists(path) {
			t.Errorf("the examples did not write %s", path)
		}
	}
	for _, cmd := range newRootCommand(&app{}).Commands() {
		if !strings.Contains(page, "| `gpna "+cmd.Name()+" ") {
			t.Errorf("the page does not list %s", cmd.Name())
		}
	}
}
