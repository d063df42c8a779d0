package safefile

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

var errHalfway = errors.New("failed halfway")

func halfway(w io.Writer) error {
	return errors.Join(text(strings.Repeat("new", 1<<16))(w), errHalfway)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// holds checks everything in the current folder, so a stray temporary file fails it.
func holds(t *testing.T, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	entries, err := os.ReadDir(".")
	must(t, err)
	for _, entry := range entries {
		content, err := os.ReadFile(entry.Name())
		must(t, err)
		got[entry.Name()] = string(content)
	}
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %.40q, want %q", got, want)
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("a", text("old")))
	if err := Write("a", halfway); !errors.Is(err, errHalfway) {
		t.Errorf("got %v", err)
	}
	if _, err := WriteNew("a", halfway); !errors.Is(err, errHalfway) {
		t.Errorf("got %v", err)
	}
	holds(t, map[string]string{"a": "old"})
	must(t, Write("a", text("new")))
	holds(t, map[string]string{"a": "new"})
}

func TestAFolderIsReplacedWholeOrNotAtAll(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, WriteFolder(".", []File{{"a", text("1")}, {"b", text("2")}, {"c", text("3")}}))
	err := WriteFolder(".", []File{{"a", text("4")}, {"b", halfway}, {"c", text("6")}})
	if !errors.Is(err, errHalfway) || err.Error() != "cannot write b: failed halfway" {
		t.Errorf("got %v", err)
	}
	holds(t, map[string]string{"a": "1", "b": "2", "c": "3"})
}

func TestWriteNewNeverOverwrites(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, want := range []string{"a.csv", "a-2.csv", "a-3.csv"} {
		if got, err := WriteNew("a.csv", text(want)); got != want || err != nil {
			t.Errorf("wrote %q (%v), want %q", got, err, want)
		}
	}
	holds(t, map[string]string{"a.csv": "a.csv", "a-2.csv": "a-2.csv", "a-3.csv": "a-3.csv"})
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has neither by default")
	}
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("private", nil, 0o600))
	must(t, os.Symlink("private", "link"))
	must(t, Write("link", text("new")))
	holds(t, map[string]string{"private": "new", "link": "new"})
	if info, err := os.Stat("private"); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the file became %v (%v)", info.Mode(), err)
	}
}

func TestChecksExplainAndCreateNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("locked", []byte("old"), 0o444))
	for path, want := range map[string]string{
		"":                           "name is empty",
		".":                          "it is a folder",
		"locked":                     "read-only",
		filepath.Join("absent", "a"): "create its folder first",
	} {
		for _, err := range []error{Check(path), Write(path, text("new"))} {
			if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), ".tmp") {
				t.Errorf("%q: got %v, want %q", path, err, want)
			}
		}
	}
	if CheckFolder(filepath.Join("locked", "figures")) == nil {
		t.Error("a folder inside a file passed")
	}
	must(t, Check("new"))
	must(t, CheckFolder(filepath.Join("new", "figures")))
	holds(t, map[string]string{"locked": "old"})
}

func TestAReadOnlyFolderIsExplained(t *testing.T) {
	if os.Geteuid() <= 0 {
		t.Skip("root and Windows ignore a folder's mode")
	}
	folder := t.TempDir()
	must(t, os.Chmod(folder, 0o555))
	if err := Check(filepath.Join(folder, "a")); !errors.Is(err, fs.ErrPermission) || !strings.Contains(err.Error(), "a folder that you can write to") {
		t.Errorf("got %v", err)
	}
}
