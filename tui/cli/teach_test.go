package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTeachExplainsWhatItCannotDo(t *testing.T) {
	fail(t, exitUsage, "choose from projection, recovery", "teach", "calculus")
	fail(t, exitUsage, "need a terminal", "teach", "shrinkage", "--seed", "4")
	fail(t, exitUsage, "leave out --json", "teach", "--json")
	fail(t, exitUsage, "from 0.1 to 1", "teach", "minima", "--set", "alpha=50")
	fail(t, exitUsage, "so name one", "teach", "--set", "s=2")
	fail(t, exitUsage, "leave out the lesson", "teach", "newton", "--worksheet", t.TempDir())
}

func TestTeachListsTheLessonsInItsHelp(t *testing.T) {
	if help := succeed(t, "teach", "--help").stdout; !strings.Contains(help, "6  overfitting") {
		t.Errorf("the help is:\n%s", help)
	}
}

func TestTheWorksheetFollowsItsSeed(t *testing.T) {
	answers := func(seed string) string {
		folder := filepath.Join(t.TempDir(), "homework")
		succeed(t, "teach", "--worksheet", folder, "--seed", seed)
		text, err := os.ReadFile(filepath.Join(folder, "answers.json"))
		if err != nil || !exists(filepath.Join(folder, "questions.html")) || !exists(filepath.Join(folder, "solutions.html")) {
			t.Fatalf("a file is missing: %v", err)
		}
		return string(text)
	}
	text := answers("7")
	if text != answers("7") || text == answers("8") {
		t.Error("the answers do not follow the seed")
	}
	var sheet struct{ Questions []map[string]any }
	if err := json.Unmarshal([]byte(text), &sheet); err != nil {
		t.Fatal(err)
	}
	kinds := map[any]bool{}
	for _, q := range sheet.Questions {
		if kinds[q["kind"]] = true; q["kind"] == "hard_threshold" && (q["vector"] == nil || q["s"] == nil || q["answer"] == nil) {
			t.Errorf("%v lacks a field", q)
		}
	}
	if len(kinds) < 5 {
		t.Errorf("the kinds are %v", kinds)
	}
}
