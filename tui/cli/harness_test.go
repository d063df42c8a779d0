package cli

import (
	"encoding/json"
	"strings"
	"testing"
)

// outcome is what one run of the program left behind.
type outcome struct {
	status         int
	stdout, stderr string
}

// gpna runs a command line in this process.
func gpna(t *testing.T, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	status := run(t.Context(), args, strings.NewReader(""), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

// succeed runs a command line that must exit with 0.
func succeed(t *testing.T, args ...string) outcome {
	t.Helper()
	got := gpna(t, args...)
	if got.status != exitSuccess {
		t.Fatalf("gpna %q exited with %d:\n%s", args, got.status, got.stderr)
	}
	return got
}

// fail runs a command line that must exit with status, and mention want on standard error.
func fail(t *testing.T, status int, want string, args ...string) {
	t.Helper()
	if got := gpna(t, args...); got.status != status || !strings.Contains(got.stderr, want) {
		t.Errorf("gpna %q exited with %d and said %q; want %d and %q", args, got.status, got.stderr, status, want)
	}
}

// succeedJSON runs a command line with --json, and decodes its output.
func succeedJSON[T any](t *testing.T, args ...string) (result T) {
	t.Helper()
	got := succeed(t, append(args[:len(args):len(args)], "--json")...)
	if err := json.Unmarshal([]byte(got.stdout), &result); err != nil {
		t.Fatalf("gpna %q: %v in:\n%s", args, err, got.stdout)
	}
	return result
}

// skipIfShort marks a test that is slow under the race detector.
func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("slow")
	}
}
