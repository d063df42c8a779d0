// Package resume keeps the explorer's state between runs. The state is names and
// settings, and never the values of the data.
package resume

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/gpna/gpna/io/safefile"
	"github.com/gpna/gpna/tui/internal/screen"
)

// State is what it takes to reopen the explorer as it was.
type State struct {
	// Args are the explorer's own, without the program's name. Paths are relative to the folder in which it ran.
	Args  []string      `json:"args"`
	Kept  []screen.Kept `json:"kept,omitempty"`
	Aside screen.Aside  `json:"aside,omitzero"`
	Looks int           `json:"looks,omitempty"`
}

// Path is the file for the working folder's state, under the user's state folder.
func Path() (string, error) {
	folder, err := os.Getwd()
	if err != nil {
		return "", err
	}
	if real, err := filepath.EvalSymlinks(folder); err == nil {
		folder = real
	}
	home, err := stateFolder()
	sum := sha256.Sum256([]byte(folder))
	return filepath.Join(home, "gpna", hex.EncodeToString(sum[:8])+".json"), err
}

// stateFolder follows the XDG specification, and the platform's own rule where that is not the custom.
func stateFolder() (string, error) {
	if folder := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(folder) {
		return folder, nil
	}
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return os.UserConfigDir()
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "state"), err
}

// ErrNone says that no state has been saved.
var ErrNone = errors.New("there is nothing to resume: the explorer has not been used in this folder")

// Load reads a state.
func Load(path string) (s State, err error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return s, ErrNone
	}
	if err == nil {
		err = json.Unmarshal(text, &s)
	}
	if err == nil && len(s.Args) == 0 {
		err = errors.New("it names no study")
	}
	if err != nil {
		return s, fmt.Errorf("cannot resume from %s: %w", path, err)
	}
	return s, nil
}

// Saver writes states in the background. A newer one replaces any that is still waiting.
type Saver struct {
	waiting chan State
	done    chan struct{}
	closing sync.Once
	err     error // of the last write
}

// NewSaver returns a Saver for one goroutine to use, and then to close.
func NewSaver(path string) *Saver {
	s := &Saver{waiting: make(chan State, 1), done: make(chan struct{})}
	go func() {
		defer close(s.done)
		var written []byte
		for state := range s.waiting {
			if text, _ := json.MarshalIndent(state, "", " "); !bytes.Equal(text, written) || s.err != nil {
				written, s.err = text, write(path, text)
			}
		}
	}()
	return s
}

func write(path string, text []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return safefile.Write(path, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}

// Save never waits.
func (s *Saver) Save(state State) {
	select {
	case <-s.waiting:
	default:
	}
	s.waiting <- state
}

// Close waits for the last state to be written, and says why if it was not.
func (s *Saver) Close() error {
	s.closing.Do(func() { close(s.waiting) })
	<-s.done
	return s.err
}
