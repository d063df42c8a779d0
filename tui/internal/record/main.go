// Record builds gpna, drives it on a pseudo-terminal, and saves what it drew as the README's animation.
// Run it from the repository's root:
//
//	go run ./tui/internal/record
//
// Every frame is the program's own. Only their durations are set here, so that a slow machine records the same film.
package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"

	"github.com/gpna/gpna/tui/internal/slide"
)

const (
	output        = "docs/images/explorer.svg"
	columns, rows = 100, 28

	// A frame is whole once the program has written nothing for frameGap, and a scene once it has been still for sceneGap.
	frameGap, sceneGap = 20 * time.Millisecond, 700 * time.Millisecond
	patience           = time.Minute
	passingStay        = 160 * time.Millisecond
)

// scene is some keys, the text that shows that they have had their effect, and how long to look at that.
type scene struct {
	keys, shows string
	seconds     float64
	// played keeps the frames on the way there too.
	played bool
}

const down, right = "\x1b[B", "\x1b[C"

var film = []scene{
	{"", "Recommending", 2.5, false},
	{right, "s₁ 11 → 12", 1.5, true},
	{"u*", "at c = 0", 2.5, false},
	{strings.Repeat(down, 4), "▸ c", 1, false},
	{right, "→ 0.1:", 0.7, true},
	{right, "→ 0.2:", 0.7, true},
	{right, "→ 0.5:", 0.7, true},
	{right, "→ 1:", 0.7, true},
	{right, "→ 2:", 3, true},
	{"3", "[Samples]", 2.5, false},
	{"4", "[Evaluate]", 2.5, false},
	{"5", "[Signals]", 2.5, false},
	{"6", "[Learn]", 2.5, false},
}

func main() {
	if err := record(); err != nil {
		log.Fatal(err)
	}
}

func record() error {
	folder, err := os.MkdirTemp("", "gpna-record")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	program := filepath.Join(folder, "gpna")
	if text, err := exec.Command("go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		return fmt.Errorf("run this from the repository's root: %w: %s", err, text)
	}
	explorer := exec.Command(program, "--theme", "dark")
	explorer.Dir, explorer.Env = folder, []string{"TERM=xterm-256color", "LANG=C.UTF-8", "HOME=" + folder}
	terminal, err := pty.StartWithSize(explorer, &pty.Winsize{Cols: columns, Rows: rows})
	if err != nil {
		return err
	}
	defer terminal.Close()
	defer explorer.Wait()
	defer explorer.Process.Kill()

	c := newCamera(terminal)
	for _, s := range film {
		if _, err := terminal.WriteString(s.keys); err != nil {
			return err
		}
		if err := c.shoot(s); err != nil {
			return err
		}
	}
	return os.WriteFile(output, []byte(slide.Animation(c.frames, columns, rows)), 0o644)
}

// camera keeps the frames that a program draws.
type camera struct {
	written chan []byte
	screen  *vt.Emulator
	frames  []slide.Frame
}

func newCamera(terminal io.ReadWriter) *camera {
	c := &camera{written: make(chan []byte), screen: vt.NewEmulator(columns, rows)}
	go io.Copy(terminal, c.screen) // its answers to the program's questions
	go func() {
		for {
			chunk := make([]byte, 1<<16)
			n, err := terminal.Read(chunk)
			if err != nil {
				return
			}
			c.written <- chunk[:n]
		}
	}()
	return c
}

// shoot watches until the scene's text is on a screen that holds still.
func (c *camera) shoot(s scene) error {
	for start, drawn, whole := time.Now(), time.Now(), true; time.Since(start) < patience; {
		select {
		case chunk := <-c.written:
			if _, err := c.screen.Write(chunk); err != nil {
				return err
			}
			drawn, whole = time.Now(), false
		case <-time.After(frameGap):
			text := c.screen.String()
			if time.Since(drawn) > sceneGap && strings.Contains(text, s.shows) {
				c.frames = append(c.frames, slide.Frame{Screen: c.screen.Render(), Stays: time.Duration(s.seconds * float64(time.Second))})
				return nil
			}
			if !whole && s.played && strings.Contains(text, "► step") {
				c.frames = append(c.frames, slide.Frame{Screen: c.screen.Render(), Stays: passingStay})
			}
			whole = true
		}
	}
	return fmt.Errorf("%q never came to rest on:\n%s", s.shows, c.screen.String())
}
