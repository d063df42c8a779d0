package cli

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine/enginetest"
)

func TestEveryReportedFile(t *testing.T) {
	t.Chdir(enginetest.Shared(t, "data", "reported"))
	var file struct {
		Cases []struct {
			Name                 string
			Args, Warning, Error []string
			SameAs               []string `json:"same_as"`
			OrError              []string `json:"or_error"`
		}
	}
	text, err := os.ReadFile("cases.json")
	if err == nil {
		err = json.Unmarshal(text, &file)
	}
	if err != nil || len(file.Cases) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	command := func(args []string) []string { return slices.Concat([]string{"fit", "--s1", "2", "--s2", "2"}, args) }
	for _, c := range file.Cases {
		t.Run(c.Name, func(t *testing.T) {
			if c.OrError != nil && gpna(t, command(c.Args)...).status != exitSuccess {
				c.Error = c.OrError
			}
			for _, word := range c.Error {
				fail(t, exitFailure, word, command(c.Args)...)
			}
			if c.Error != nil {
				return
			}
			got := succeedJSON[fitAnswer](t, command(c.Args)...)
			if c.SameAs != nil {
				got.requireSame(t, succeedJSON[fitAnswer](t, command(c.SameAs)...))
			}
			for _, word := range c.Warning {
				if !strings.Contains(strings.Join(got.Warnings, "\n"), word) {
					t.Errorf("the warnings %q lack %q", got.Warnings, word)
				}
			}
		})
	}
}
