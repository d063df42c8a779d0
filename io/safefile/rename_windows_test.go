package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestAFileThatIsOpenIsReplacedOnlyOnceItCloses(t *testing.T) {
	path := filepath.Join(t.TempDir(), "features.csv")
	open, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	defer open.Close()
	fill := func(io.Writer) error { return nil }
	if err := Write(path, fill); !errors.Is(err, errInUse) {
		t.Errorf("while it was open, got %v", err)
	}
	time.AfterFunc(20*time.Millisecond, func() { open.Close() })
	if err := Write(path, fill); err != nil {
		t.Error(err)
	}
}
