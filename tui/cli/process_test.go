//go:build unix

package cli

import (
	"flag"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// TestAsProgram is not a test: it is the program, for the tests that need a process of their own.
func TestAsProgram(t *testing.T) {
	if flag.NArg() == 0 {
		t.Skip("only other tests run this")
	}
	os.Args = flag.Args()
	os.Exit(Main())
}

// ownProcess prepares a command line, after a line of shell.
func ownProcess(t *testing.T, setup string, args ...string) (cmd *exec.Cmd, stderr *strings.Builder) {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	words := []string{"-c", setup + "\n" + `exec "$@"`, "sh", self, "-test.run=^TestAsProgram$", "--", "gpna"}
	cmd, stderr = exec.CommandContext(t.Context(), "sh", append(words, args...)...), &strings.Builder{}
	cmd.Stderr = stderr
	return cmd, stderr
}

func temporaryFiles(t *testing.T, folder string) []string {
	t.Helper()
	names, err := filepath.Glob(filepath.Join(folder, ".gpna-*"))
	if err != nil {
		t.Fatal(err)
	}
	return names
}

func TestASignalLeavesTheOldFilesWhole(t *testing.T) {
	skipIfShort(t)
	files := simulateStudy(t)
	folder, old := filepath.Dir(files[0]), contentOf(t, files[0])
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		cmd, stderr := ownProcess(t, "", "simulate", folder, "--n", "1000", "--p1", "4000", "--p2", "4000")
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(time.Minute); len(temporaryFiles(t, folder)) == 0 && time.Now().Before(deadline); {
			time.Sleep(time.Millisecond)
		}
		if err := cmd.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 128+int(signal) || !strings.Contains(stderr.String(), "interrupted") {
			t.Errorf("after %v: %v, and %q", signal, err, stderr)
		}
		if left := temporaryFiles(t, folder); len(left) > 0 || contentOf(t, files[0]) != old {
			t.Errorf("%v changed x.csv, or left %q", signal, left)
		}
	}
}

func TestAClosedPipeIsQuietAndCostsNoModel(t *testing.T) {
	files, path := simulateStudy(t), filepath.Join(t.TempDir(), "model.json")
	for _, closeStderr := range []bool{false, true} {
		reader, writer, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		reader.Close()
		defer writer.Close()
		os.Remove(path)
		// So many features raise a warning before the model is saved.
		cmd, stderr := ownProcess(t, "", with(files, "fit", "--s1", "40", "--s2", "30", "-o", path)...)
		if cmd.Stdout = writer; closeStderr {
			cmd.Stderr = writer
		}
		if err := cmd.Run(); cmd.ProcessState.ExitCode() != 141 || strings.Contains(stderr.String(), "gpna:") || !exists(path) {
			t.Errorf("got %v and %q; the model exists: %v", err, stderr, exists(path))
		}
	}
}

func TestAFullDiskLeavesTheOldFileWhole(t *testing.T) {
	files, folder := simulateStudy(t), t.TempDir()
	path := filepath.Join(folder, "old")
	succeed(t, with(files, "fit", "-o", path)...)
	old := contentOf(t, path)
	for _, command := range []string{"fit", "report"} {
		cmd, stderr := ownProcess(t, "ulimit -f 1", with(files, command, "--s1", "5", "-o", path)...)
		cmd.Stdout = io.Discard
		if err := cmd.Run(); cmd.ProcessState.ExitCode() != exitFailure || !strings.Contains(stderr.String(), "make room") {
			t.Errorf("%s: got %v and %q", command, err, stderr)
		}
		if contentOf(t, path) != old || len(temporaryFiles(t, folder)) > 0 {
			t.Errorf("%s changed the old file, or left a temporary one", command)
		}
	}
}

func TestWritingToRedirectedOutputKeepsTheLog(t *testing.T) {
	files := simulateStudy(t)
	t.Chdir(t.TempDir())
	cmd, stderr := ownProcess(t, "exec >log; echo earlier", with(files, "fit", "--features", "/dev/stdout")...)
	if err := cmd.Run(); err != nil {
		t.Fatal(err, stderr)
	}
	if log := contentOf(t, "log"); !strings.HasPrefix(log, "earlier\nview,feature,") || !strings.Contains(log, "Settings") {
		t.Errorf("the log holds:\n%s", log)
	}
}
