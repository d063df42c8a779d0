//go:build linux

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// examples returns the lines of a page's sh blocks, without their comments.
func examples(page string) (lines [][]string) {
	for _, block := range regexp.MustCompile("(?s)```sh\r?\n(.*?)```").FindAllStringSubmatch(page, -1) {
		for line := range strings.Lines(block[1]) {
			command, _, _ := strings.Cut(line, " #")
			lines = append(lines, strings.Fields(command))
		}
	}
	return lines
}

func TestTheManualsExamplesRun(t *testing.T) {
	skipIfShort(t)
	root, err := filepath.Abs(filepath.Join("..", ".."))
	if err != nil {
		t.Fatal(err)
	}
	bin := t.TempDir()
	install := exec.Command("go", "install", ".")
	install.Dir, install.Env = root, append(os.Environ(), "GOBIN="+bin)
	if out, err := install.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for page, written := range map[string][]string{
		"README.md":            {"model.json", "report.html"},
		"docs/tutorial.md":     {"model.json", "report.html", "predictions.csv"},
		"docs/commands.md":     {"features.csv", "effects.csv", "handover/score.R", "predictions.csv", "report.html", "figures/held-out.svg", "paper/truth.csv"},
		"docs/validation.md":   {"model.json", "held_out.csv"},
		"docs/clinical.md":     {"model.json", "predictions.csv"},
		"docs/reproduction.md": {"curves.svg"},
	} {
		t.Run(page, func(t *testing.T) {
			t.Chdir(t.TempDir())
			for _, words := range examples(contentOf(t, filepath.Join(root, page))) {
				runExample(t, root, filepath.Join(bin, "gpna"), words)
			}
			for _, path := range written {
				if !exists(path) {
					t.Errorf("the examples did not write %s", path)
				}
			}
		})
	}
}

func runExample(t *testing.T, root, program string, words []string) {
	t.Helper()
	switch line := strings.Join(words, " "); {
	case line == "go install .": // that is where the program came from
	case line == "go test ./...":
		if !slices.Contains(strings.Split(contentOf(t, filepath.Join(root, ".ci", "run")), "\n"), line) {
			t.Errorf(".ci/run does not call %q", line)
		}
	case line == "go run .":
		startConsole(t, consoleOptions{dir: root, env: append(os.Environ(), "TERM=xterm")}, "go", words[1:]...).shows("converged").send("q").exits(0)
	case words[0] != "gpna":
		t.Errorf("no test knows how to run %q", line)
	case len(words) > 1 && words[1] == "teach":
		startConsole(t, consoleOptions{}, program, words[1:]...).shows("quit").send("q").exits(0)
	case len(words) > 1 && slices.Contains(commandNames(), words[1]):
		succeed(t, words[1:]...)
	default:
		startConsole(t, consoleOptions{dir: "."}, program, words[1:]...).shows("Held out").send("q").exits(0)
	}
}

func commandNames() (names []string) {
	for _, cmd := range newRootCommand(&app{}).Commands() {
		names = append(names, cmd.Name())
	}
	return names
}

func TestTheManualListsEveryCommand(t *testing.T) {
	page := contentOf(t, filepath.Join("..", "..", "docs", "commands.md"))
	for _, name := range commandNames() {
		if !strings.Contains(page, "| `gpna "+name+" ") {
			t.Errorf("docs/commands.md does not list %s", name)
		}
	}
}

func TestTheManualsLinksLead(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join("..", "..", "docs", "*.md"))
	link, heading := regexp.MustCompile(`\]\(([^)#:]*)(#[^)]*)?\)`), regexp.MustCompile(`(?m)^#+ (.*?)\r?$`)
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, page := range append(pages, filepath.Join("..", "..", "README.md")) {
		for _, match := range link.FindAllStringSubmatch(contentOf(t, page), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			anchored := func(h []string) bool {
				return "#"+strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == match[2]
			}
			if !exists(target) || match[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(contentOf(t, target), -1), anchored) {
				t.Errorf("%s links to %s%s, which is not there", filepath.Base(page), match[1], match[2])
			}
		}
	}
}
