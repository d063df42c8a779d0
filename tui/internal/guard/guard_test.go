package guard

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// eachRelease runs a test for every record, with this program in a copy of it.
func eachRelease(t *testing.T, test func(t *testing.T, p program)) {
	records := must(filepath.Glob(filepath.Join("testdata", "*")))
	if len(records) == 0 {
		t.Fatal("no release is recorded")
	}
	for _, record := range records {
		t.Run(filepath.Base(record), func(t *testing.T) { test(t, program{must(os.Executable()), workspace(t, record)}) })
	}
}

func TestReleasedCommandsAndFlagsRemain(t *testing.T) {
	eachRelease(t, func(t *testing.T, p program) {
		for _, u := range readLines[usage](filepath.Join(p.folder, "usage.jsonl")) {
			if lost := lacking(u.Flags, p.flags(t, u.Command)); len(lost) > 0 {
				t.Errorf("gpna %s lost the flags %q", u.Command, lost)
			}
			for flag, choices := range u.Choices {
				if lost := lacking(choices, p.choices(t, u.Command, flag)); len(lost) > 0 {
					t.Errorf("gpna %s %s no longer offers %q", u.Command, flag, lost)
				}
			}
		}
	})
}

func TestReleasedJobsGiveTheirResults(t *testing.T) {
	eachRelease(t, func(t *testing.T, p program) {
		for _, released := range readLines[result](filepath.Join(p.folder, "results.jsonl")) {
			t.Run(released.Name, func(t *testing.T) {
				t.Parallel()
				if found := breaches(released, p.perform(t, released.job)); len(found) > 0 {
					const shown = 6
					t.Errorf("gpna %s\n%s\n(%d in all)", released.Line, strings.Join(found[:min(len(found), shown)], "\n"), len(found))
				}
			})
		}
	})
}
