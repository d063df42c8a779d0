//go:build linux

package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"image/color"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
	"golang.org/x/sys/unix"
)

// console is a process on a pseudo-terminal, with an emulator to read its screen.
type console struct {
	t           *testing.T
	cmd         *exec.Cmd
	master, tty *os.File
	modes       *term.State // before the process started

	mu     sync.Mutex
	screen *vt.Emulator
	raw    []byte
}

type consoleOptions struct {
	silent bool // it answers no question
	light  bool
	env    []string
	dir    string // "" for an empty one
}

func startConsole(t *testing.T, o consoleOptions, program string, args ...string) *console {
	t.Helper()
	c := &console{t: t, screen: vt.NewEmulator(80, 24), cmd: exec.CommandContext(t.Context(), program, args...)}
	var err error
	if c.master, c.tty, err = pty.Open(); err != nil {
		t.Skipf("no pseudo-terminal: %v", err)
	}
	c.resize(80, 24)
	if o.light {
		c.screen.SetBackgroundColor(color.White)
	}
	c.modes, _ = term.GetState(c.tty.Fd())
	c.cmd.Dir, c.cmd.Env = cmp.Or(o.dir, t.TempDir()), append([]string{"TERM=xterm-256color", "PATH=" + os.Getenv("PATH")}, o.env...)
	c.cmd.Stdin, c.cmd.Stdout, c.cmd.Stderr = c.tty, c.tty, c.tty
	c.cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	if err := c.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	answers := io.Writer(c.master)
	if o.silent {
		answers = io.Discard
	}
	go io.Copy(answers, c.screen)
	go io.Copy(c, c.master)
	t.Cleanup(func() {
		c.tty.Close()
		c.master.Close()
		c.screen.InputPipe().(io.Closer).Close()
	})
	return c
}

func (c *console) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.raw = append(c.raw, p...)
	return c.screen.Write(p)
}

func (c *console) resize(width, height int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.screen.Resize(width, height)
	if err := pty.Setsize(c.master, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)}); err != nil {
		c.t.Fatal(err)
	}
}

func (c *console) send(text string) *console {
	if _, err := c.master.WriteString(text); err != nil {
		c.t.Fatal(err)
	}
	return c
}

// await polls until done, which may read the screen and the raw output.
func (c *console) await(what string, done func() bool) *console {
	c.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); ; time.Sleep(5 * time.Millisecond) {
		c.mu.Lock()
		finished, screen := done(), c.screen.String()
		c.mu.Unlock()
		if finished {
			return c
		}
		if time.Now().After(deadline) {
			c.t.Fatalf("waited in vain for %s, on:\n%s", what, screen)
		}
	}
}

func (c *console) shows(text string) *console {
	c.t.Helper()
	return c.await(strconv.Quote(text), func() bool { return strings.Contains(c.screen.String(), text) })
}

func (c *console) wrote(text string) *console {
	c.t.Helper()
	return c.await(strconv.Quote(text), func() bool { return bytes.Contains(c.raw, []byte(text)) })
}

func (c *console) output() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return string(c.raw)
}

// restored waits for the normal screen, with the cursor on and the mouse off.
func (c *console) restored() *console {
	c.t.Helper()
	return c.await("the terminal to be restored", func() bool {
		mouseOff := bytes.LastIndex(c.raw, []byte(ansi.SetModeMouseButtonEvent)) <= bytes.LastIndex(c.raw, []byte(ansi.ResetModeMouseButtonEvent))
		return !c.screen.IsAltScreen() && !c.screen.CursorHidden() && mouseOff
	})
}

// exits wants a status, and the terminal as it was found.
func (c *console) exits(status int) *console {
	c.t.Helper()
	if err := c.cmd.Wait(); c.cmd.ProcessState.ExitCode() != status {
		c.t.Fatalf("it ended with %v, not status %d, after:\n%q", err, status, c.output())
	}
	if modes, _ := term.GetState(c.master.Fd()); !reflect.DeepEqual(modes, c.modes) {
		c.t.Errorf("the terminal's modes are %+v, and were %+v", modes, c.modes)
	}
	return c.restored()
}

// processorTicks is the time that the process has used, in hundredths of a second.
func (c *console) processorTicks() (ticks int) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", c.cmd.Process.Pid))
	if err != nil {
		c.t.Fatal(err)
	}
	for _, field := range strings.Fields(string(status))[13:15] {
		n, _ := strconv.Atoi(field)
		ticks += n
	}
	return ticks
}

func TestRealBinaryOnATerminal(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the program")
	}
	program := filepath.Join(t.TempDir(), "gpna")
	if out, err := exec.Command("go", "build", "-o", program, "../..").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	small := []string{"--study", "glucose", "--s1", "2", "--s2", "2"}
	explore := func(t *testing.T, o consoleOptions) *console {
		return startConsole(t, o, program, small...).shows("converged")
	}
	for name, test := range map[string]func(*testing.T){
		"start, refit, resize, write and quit": func(t *testing.T) {
			c := explore(t, consoleOptions{}).send("lll").shows(" 5 of ").shows("converged")
			c.resize(160, 48)
			c.shows("1 [Fit]")
			c.resize(40, 10)
			c.shows("too small")
			c.resize(80, 24)
			c.shows("[Fit]").send("wq").exits(0).wrote("s1 5, s2 2").wrote("Wrote glucose-model.json")
		},
		"it resumes after being killed, and prints a command that repeats the fit": func(t *testing.T) {
			state := t.TempDir()
			o := consoleOptions{dir: t.TempDir(), env: []string{"XDG_STATE_HOME=" + state}}
			succeed(t, "simulate", o.dir, "--n", "40", "--p", "9", "--sizes", "2")
			startConsole(t, o, program, "--resume").exits(1)
			c := startConsole(t, o, program, "x.csv", "z.csv", "y.csv", "--sizes", "2").shows("converged").send("l").shows(" 3 of 9")
			c.await("the state to be saved", func() bool {
				saved, _ := filepath.Glob(filepath.Join(state, "gpna", "*.json"))
				return len(saved) == 1 && strings.Contains(contentOf(t, saved[0]), `"3",`)
			})
			c.cmd.Process.Kill()
			c.cmd.Wait()

			c = startConsole(t, o, program, "--resume").shows(" 3 of 9").shows("converged").send("q").exits(0).wrote("--s1 3 --s2 2")
			_, command, _ := strings.Cut(c.output(), "To repeat this analysis:")
			startConsole(t, o, program, strings.Fields(ansi.Strip(command))[1:]...).exits(0).wrote("s1 3, s2 2")
		},
		"a torn mouse report fires no key": func(t *testing.T) {
			c := explore(t, consoleOptions{}).send(strings.Repeat("\x1b[<32;39;17M", 300) + "l").shows(" 3 of 150")
			c.send("q").exits(0).wrote("s1 3, s2 2")
		},
		"a silent terminal is asked nothing by --version": func(t *testing.T) {
			c := startConsole(t, consoleOptions{silent: true}, program, "--version").exits(0).wrote("gpna ")
			if strings.Contains(c.output(), "\x1b") {
				t.Errorf("it wrote %q", c.output())
			}
		},
		"a silent terminal gets the explorer in colour": func(t *testing.T) {
			explore(t, consoleOptions{silent: true}).wrote("38;5;75").send("q").exits(0)
		},
		"a light terminal gets the light theme": func(t *testing.T) {
			// Themes go round in order, and the one after light is colourblind.
			explore(t, consoleOptions{light: true}).send("t").shows("Theme: colourblind").send("\x03").exits(0)
		},
		"a late reply, a character at a time, sets the theme and fires no key": func(t *testing.T) {
			c := explore(t, consoleOptions{silent: true})
			for _, char := range "\x1b]11;rgb:eeee/eeee/eeee\x1b\\\x1b[?62;4c" { // e and c are keys
				c.send(string(char))
				time.Sleep(2 * time.Millisecond)
			}
			c.send("t").shows("Theme: colourblind").shows("[Fit]").send("q").exits(0).wrote("s1 2, s2 2")
		},
		"Esc is still a key": func(t *testing.T) {
			for _, silent := range []bool{false, true} {
				c := explore(t, consoleOptions{silent: silent}).send("e").shows("Export").send("\x1b")
				c.await("the list to close", func() bool { return !strings.Contains(c.screen.String(), "Export") }).send("q").exits(0)
			}
		},
		"a console or a locale without Unicode gets ASCII": func(t *testing.T) {
			for _, setting := range []string{"TERM=linux", "LC_ALL=C"} {
				c := explore(t, consoleOptions{env: []string{setting}}).send("q").exits(0).wrote("s1 2, s2 2")
				if other := regexp.MustCompile(`[^[:ascii:]]`).FindString(c.output()); other != "" {
					t.Errorf("with %s it wrote %q", setting, other)
				}
			}
			startConsole(t, consoleOptions{env: []string{"LC_ALL=C"}}, program, "--ascii=false").shows("╭").send("q").exits(0)
		},
		"a dumb terminal is refused": func(t *testing.T) {
			for _, args := range [][]string{nil, {"teach"}} {
				c := startConsole(t, consoleOptions{env: []string{"TERM=dumb"}}, program, args...).exits(exitUsage).wrote("TERM is dumb")
				if strings.Contains(c.output(), "\x1b") {
					t.Errorf("it wrote %q", c.output())
				}
			}
		},
		"an outside SIGTSTP gives the screen back, each time": func(t *testing.T) {
			script := `set -m; echo before; "$@"; echo stopped once; read line; fg; echo stopped twice; read line; fg`
			c := startConsole(t, consoleOptions{}, "sh", append([]string{"-c", script, "sh", program}, small...)...)
			for _, stopped := range []string{"stopped once", "stopped twice"} {
				job, err := unix.IoctlGetInt(int(c.shows("converged").master.Fd()), unix.TIOCGPGRP)
				if err != nil || job <= 0 {
					t.Fatalf("the foreground job is %d (%v)", job, err)
				}
				if err := syscall.Kill(job, syscall.SIGTSTP); err != nil {
					t.Fatal(err)
				}
				c.shows(stopped).restored().shows("before").send("\n")
			}
			c.shows("[Fit]").send("l").shows(" 3 of ").send("q").exits(0)
		},
		"a full disk": func(t *testing.T) {
			c := startConsole(t, consoleOptions{}, "sh", append([]string{"-c", `ulimit -f 0; exec "$0" "$@"`, program}, small...)...)
			c.shows("converged").send("w").shows("cannot write").send("\x15\rl").shows(" 3 of ").send("q").exits(0)
			if left, _ := os.ReadDir(c.cmd.Dir); len(left) > 0 {
				t.Errorf("it left %v behind", left)
			}
		},
		"NO_COLOR": func(t *testing.T) {
			c := explore(t, consoleOptions{env: []string{"NO_COLOR=1"}}).send("q").exits(0)
			if colour := regexp.MustCompile(`\x1b\[(\d+;)*[349]\d(;\d+)*m`).FindString(c.output()); colour != "" {
				t.Errorf("it wrote %q", colour)
			}
		},
		"signals": func(t *testing.T) {
			for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
				c := explore(t, consoleOptions{})
				if err := c.cmd.Process.Signal(signal); err != nil {
					t.Fatal(err)
				}
				c.exits(128 + int(signal)).wrote("s1 2, s2 2")
			}
		},
		"suspend and resume under a shell": func(t *testing.T) {
			script := `set -m; "$@"; echo stopped; read line; fg`
			c := startConsole(t, consoleOptions{}, "sh", append([]string{"-c", script, "sh", program}, small...)...)
			c.shows("converged").send("\x1a").shows("stopped").restored().send("\n").shows("[Fit]").send("l").shows(" 3 of ")
			c.await("the mouse", func() bool { return bytes.Count(c.raw, []byte(ansi.SetModeMouseButtonEvent)) > 1 })
			c.send("q").exits(0)
		},
		"suspend with no shell to return to": func(t *testing.T) {
			c := explore(t, consoleOptions{}).send("\x1a")
			c.await("the mouse", func() bool { return bytes.Count(c.raw, []byte(ansi.SetModeMouseButtonEvent)) > 1 })
			c.shows("[Fit]").send("q").exits(0)
		},
		"quitting while a file is still being read": func(t *testing.T) {
			pipe := filepath.Join(t.TempDir(), "slow.csv")
			if err := syscall.Mkfifo(pipe, 0o600); err != nil {
				t.Fatal(err)
			}
			files := simulateStudy(t)
			c := startConsole(t, consoleOptions{}, program, pipe, files[1], files[2])
			c.await("progress", func() bool { return strings.ContainsAny(c.screen.String(), "⠋⠙⠸⢰⣠⣄⡆⠇") }).send("q").exits(0)
		},
		"a bad file": func(t *testing.T) {
			startConsole(t, consoleOptions{}, program, "x.csv", "z.csv", "y.csv").exits(exitFailure).shows("gpna: ").shows(".csv")
		},
		"idle": func(t *testing.T) {
			c := explore(t, consoleOptions{})
			c.await("stability", func() bool { return strings.Count(c.screen.String(), "%") > 3 })
			time.Sleep(300 * time.Millisecond)
			ticks, written := c.processorTicks(), len(c.output())
			time.Sleep(1500 * time.Millisecond)
			// One tick may be the rounding of what went before.
			if used := c.processorTicks() - ticks; used > 1 || len(c.output()) != written {
				t.Errorf("it used %d ticks, and wrote %q", used, c.output()[written:])
			}
			c.send("q").exits(0)
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t)
		})
	}
}
