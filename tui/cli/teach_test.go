package cli

import (
	"strings"
	"testing"
)

func TestTeachExplainsWhatItCannotDo(t *testing.T) {
	fail(t, exitUsage, "choose from projection, shrinkage", "teach", "calculus")
	fail(t, exitUsage, "need a terminal", "teach", "newton")
	fail(t, exitUsage, "leave out --json", "teach", "--json")
}

func TestTeachListsTheLessonsInItsHelp(t *testing.T) {
	if help := succeed(t, "teach", "--help").stdout; !strings.Contains(help, "6  overfitting") {
		t.Errorf("the help is:\n%s", help)
	}
}
