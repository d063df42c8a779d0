//go:build unix

package tui

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/creack/pty"
	"gonum.org/v1/gonum/stat"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/terminal"
)

const largeSize = 50

// largeStudy has the shape of the paper's lymphoma study: 203 samples and some 400,000 features.
func largeStudy(b testing.TB) *opened {
	b.Helper()
	sizes := [2]int{largeSize, largeSize}
	simulated, err := simulate.Generate(b.Context(), simulate.Options{
		Family: engine.Logistic, Samples: 203, Features: [2]int{17350, 386165}, Size: sizes, Rho: 0.5, Seed: 1})
	if err != nil {
		b.Fatal(err)
	}
	named := func(prefix string, n int) (names []string) {
		for k := range n {
			names = append(names, fmt.Sprintf("%s%08d", prefix, k))
		}
		return names
	}
	large := study.Study{Name: "large", Response: "y", Classes: [2]string{"0", "1"}, Samples: named("s", 203), Data: simulated.Data}
	for v, matrix := range simulated.Data.Views {
		large.Views[v] = study.View{Name: "view", Features: named("cg", matrix.Cols())}
	}
	st, err := study.New(large)
	if err != nil {
		b.Fatal(err)
	}
	o, err := newOpened(b.Context(), st, screen.Analysis{})
	if err != nil {
		b.Fatal(err)
	}
	err = o.begin(b.Context(), Options{Settings: func(engine.Settings, *study.Study) (engine.Settings, error) {
		return engine.Settings{Size: sizes}.Resolve(st.Data)
	}})
	if err != nil {
		b.Fatal(err)
	}
	return o
}

// preopened is an explorer that skips the reading.
type preopened struct {
	*explorer
	study *opened
}

func (p preopened) Init() tea.Cmd { return p.show(p.study, &loading{}) }

const largeExplorerSwitch = "GPNA_TEST_LARGE_EXPLORER"

// TestLargeExplorer is the explorer that BenchmarkKeyToFrame drives. It has a
// process of its own, so that the stopwatch does not queue behind the engine.
func TestLargeExplorer(t *testing.T) {
	if os.Getenv(largeExplorerSwitch) == "" {
		t.Skip("only BenchmarkKeyToFrame runs this")
	}
	e, large := newExplorer(t.Context(), Options{}), largeStudy(t)
	defer e.close()
	err := terminal.Run(e.ctx, os.Stdout, themes.Options{}, func(theme *themes.Theme) tea.Model {
		e.theme = theme
		return preopened{e, large}
	})
	if err != nil || !e.session.busy() {
		t.Fatalf("the engine was idle, or: %v", err)
	}
}

// BenchmarkKeyToFrame times the whole way from a key written to a 160 × 48
// pseudo-terminal until the slider's new value is read back from it. Each key
// moves s₁, long before the last setting's jobs are done, so the engine is always busy.
func BenchmarkKeyToFrame(b *testing.B) {
	const presses, keyRepeat = 400, 25 * time.Millisecond
	explorer := exec.CommandContext(b.Context(), os.Args[0], "-test.run=^TestLargeExplorer$")
	// The program collects garbage this often when its heap is this large.
	explorer.Env = append(os.Environ(), largeExplorerSwitch+"=1", "TERM=xterm-256color", "GOGC=5")
	master, err := pty.StartWithSize(explorer, &pty.Winsize{Cols: 160, Rows: 48})
	if err != nil {
		b.Skipf("no pseudo-terminal: %v", err)
	}
	defer master.Close()
	chunks := readChunks(master)
	await := func(text string) time.Time {
		var output string
		for chunk := range chunks {
			if output += chunk.text; strings.Contains(ansi.Strip(output), text) {
				return chunk.read
			}
		}
		b.Fatalf("the explorer ended after:\n%s", ansi.Strip(output))
		return time.Time{}
	}
	await("converged")

	var delays []float64
	size := largeSize
	for b.Loop() {
		for k := range presses {
			step := 1 - k/4%2*2
			size += 5 * step      // up to 70 and back, as the track goes
			for len(chunks) > 0 { // searching older frames would take a core from the explorer
				<-chunks
			}
			pressed := time.Now()
			master.WriteString(map[int]string{1: "l", -1: "h"}[step])
			delays = append(delays, await(fmt.Sprintf(" %d of 17350", size)).Sub(pressed).Seconds()*1000)
			time.Sleep(keyRepeat + time.Duration(k%7)*time.Millisecond)
			if k%20 == 10 { // so that the next key meets the exchanges, the cold start or the idle jobs
				time.Sleep(time.Duration(k/20) * 80 * time.Millisecond)
			}
		}
	}
	master.WriteString("q")
	await("PASS")
	if err := explorer.Wait(); err != nil {
		b.Fatal(err)
	}
	slices.Sort(delays)
	b.ReportMetric(stat.Quantile(0.5, stat.Empirical, delays, nil), "p50-ms")
	b.ReportMetric(stat.Quantile(0.99, stat.Empirical, delays, nil), "p99-ms")
	b.ReportMetric(0, "ns/op")
}

type chunk struct {
	text string
	read time.Time
}

func readChunks(r io.Reader) <-chan chunk {
	chunks := make(chan chunk, 4096)
	go func() {
		defer close(chunks)
		for buffer := make([]byte, 1<<16); ; {
			n, err := r.Read(buffer)
			if err != nil {
				return
			}
			chunks <- chunk{string(buffer[:n]), time.Now()}
		}
	}()
	return chunks
}

// BenchmarkKeyCost is the processor time from a key to its frame, on the Fit screen of
// the large study at 160 × 48. The worker has stopped, so a busy machine does not change it.
func BenchmarkKeyCost(b *testing.B) {
	d := &driver{explorer: newExplorer(b.Context(), Options{}), t: b, msgs: make(chan tea.Msg, 64)}
	defer d.close()
	d.theme, _ = themes.New(themes.Options{Name: themes.Dark})
	d.run(d.show(largeStudy(b), &loading{}))
	d.send(tea.WindowSizeMsg{Width: 160, Height: 48}).until(func() bool { return d.session.Now().HeldOut != nil })
	d.session.worker.Close()
	keys, before := []tea.KeyMsg{{Type: tea.KeyRight}, {Type: tea.KeyLeft}}, processorTime(b)
	b.ReportAllocs()
	for k := 0; b.Loop(); k++ {
		d.Update(keys[k%2])
		d.View()
	}
	b.ReportMetric((processorTime(b)-before).Seconds()*1000/float64(b.N), "cpu-ms/op")
}

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
