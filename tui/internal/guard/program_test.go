package guard

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/gpna/gpna/tui/cli"
)

// asProgram makes the test binary act as gpna, which saves building another.
const asProgram = "GPNA_GUARD_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		os.Exit(cli.Main())
	}
	os.Exit(m.Run())
}

// program is a gpna binary, and the folder that it runs in.
type program struct{ path, folder string }

// run returns the standard output of a command line that must succeed.
func (p program) run(t *testing.T, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), p.path, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = p.folder, append(os.Environ(), asProgram+"=1"), &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("gpna %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return string(stdout)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
