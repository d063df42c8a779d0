package tui

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen/screentest"
)

// driver stands in for bubbletea: it runs an explorer's commands, and feeds it their messages.
type driver struct {
	*explorer
	t    testing.TB
	msgs chan tea.Msg
	quit bool
}

// drive opens an explorer at 80 × 24 without colour, and waits until it has nothing left to do.
func drive(t testing.TB, o Options) *driver {
	t.Helper()
	return start(t, o).settle()
}

// start is drive, without the wait.
func start(t testing.TB, o Options) *driver {
	if o.Folder == "" {
		o.Folder = t.TempDir()
	}
	d := &driver{explorer: newExplorer(t.Context(), o), t: t, msgs: make(chan tea.Msg, 64)}
	d.theme = themes.Plain(false)
	t.Cleanup(func() { d.close() })
	d.run(d.Init())
	return d.send(tea.WindowSizeMsg{Width: 80, Height: 24})
}

func (d *driver) run(cmd tea.Cmd) {
	if cmd != nil {
		go func() {
			select {
			case d.msgs <- cmd():
			case <-d.ctx.Done():
			}
		}()
	}
}

func (d *driver) send(msg tea.Msg) *driver {
	switch msg := msg.(type) {
	case nil:
	case tea.QuitMsg:
		d.quit = true
	case tea.BatchMsg:
		for _, cmd := range msg {
			d.run(cmd)
		}
	default:
		_, cmd := d.Update(msg)
		d.run(cmd)
	}
	return d
}

// until handles messages until done holds.
func (d *driver) until(done func() bool) *driver {
	d.t.Helper()
	for patience := time.After(2 * time.Minute); !done(); {
		select {
		case msg := <-d.msgs:
			d.send(msg)
		case <-patience:
			d.t.Fatalf("gave up waiting, on:\n%s", d.View())
		}
	}
	return d
}

func (d *driver) settle() *driver {
	d.t.Helper()
	return d.until(func() bool { return !d.busy() && len(d.files.wanted) == 0 && !strings.Contains(d.View(), "► step") })
}

// keys presses keys, which are named and set apart by spaces. A screen's title stands for its key. It waits for nothing.
func (d *driver) keys(names string) *driver {
	for name := range strings.FieldsSeq(names) {
		if k := slices.IndexFunc(d.tabs, func(t tab) bool { return t.title == name }); k >= 0 {
			name = jumpKey.Names[k]
		}
		d.send(screentest.Key(name))
	}
	return d
}

// do is keys, and then a wait for all that they set off.
func (d *driver) do(names string) *driver {
	d.t.Helper()
	return d.keys(names).settle()
}

func (d *driver) mouse(action tea.MouseAction, x, y int) *driver {
	return d.send(tea.MouseMsg{X: x, Y: y, Action: action, Button: tea.MouseButtonLeft})
}

// click presses the button on the first place where text is shown.
func (d *driver) click(text string) *driver {
	d.t.Helper()
	for y, line := range layout.Lines(d.shows(text).View()) {
		if before, _, found := strings.Cut(line, text); found {
			return d.mouse(tea.MouseActionPress, layout.Width(before), y).mouse(tea.MouseActionRelease, layout.Width(before), y).settle()
		}
	}
	return d
}

func (d *driver) shows(texts ...string) *driver {
	d.t.Helper()
	for _, text := range texts {
		if frame := d.View(); !strings.Contains(frame, text) {
			d.t.Fatalf("%q is not in:\n%s", text, frame)
		}
	}
	return d
}

func (d *driver) hides(text string) *driver {
	d.t.Helper()
	if frame := d.View(); strings.Contains(frame, text) {
		d.t.Fatalf("%q is in:\n%s", text, frame)
	}
	return d
}

// awkwardNames are the first features of each view, and so are the true ones.
var awkwardNames = []string{
	"ENSG00000141510.18|TP53|tumour protein p53, isoform a, a name far too long for any list",
	"β-caténine_Ångström", "遺伝子の発現量", "e\u0301🧬=SUM(A1)",
}

// awkwardStudy writes a small study with awkward names, and an outcome column of every kind.
// Beyond two views, the last lacks some samples.
func awkwardStudy(t testing.TB, views int) study.Options {
	t.Helper()
	const samples, columns = 48, 14
	random, folder := rand.New(rand.NewPCG(5, 5)), t.TempDir()
	tables, outcome := make([][][]string, views), [][]string{{"id", "level", "état", "grade", "count", "months", "age"}}
	for v := range tables {
		tables[v] = [][]string{append([]string{"id"}, awkwardNames...)}
		for j := len(awkwardNames); j < columns; j++ {
			tables[v][0] = append(tables[v][0], fmt.Sprintf("%c%d", "xzcdefgh"[v], j))
		}
	}
	for i := range samples {
		id, factor := fmt.Sprint("s", i), random.NormFloat64()
		for v := range tables {
			row := []string{id}
			for j := range columns - 1 {
				value := random.NormFloat64()
				if j < len(awkwardNames) {
					value += factor
				}
				row = append(row, fmt.Sprintf("%.3f", value))
			}
			if i == 3 {
				row[2] = "NA"
			}
			if v < 2 || v < views-1 || i%5 != 0 {
				tables[v] = append(tables[v], append(row, "1")) // and a constant
			}
		}
		y := factor + 0.4*random.NormFloat64()
		grade := []string{"low", "mid", "high"}[max(min(int(y+1.5), 2), 0)]
		outcome = append(outcome, []string{id, fmt.Sprintf("%.3f", y), map[bool]string{true: "病気", false: "sain"}[y > 0],
			grade, fmt.Sprint(int(math.Exp(y + 1))), fmt.Sprintf("%.2f", math.Exp(-y)*20), fmt.Sprint(40 + random.IntN(30))})
	}
	if views > 2 {
		outcome = outcome[:samples-2] // the last samples have no outcome
	}
	write := func(name string, table [][]string) string {
		var text bytes.Buffer
		path := filepath.Join(folder, name+".csv")
		if err := cmp.Or(csv.NewWriter(&text).WriteAll(table), os.WriteFile(path, text.Bytes(), 0o644)); err != nil {
			t.Fatal(err)
		}
		return path
	}
	o, sources := study.Options{KeepIncomplete: views > 2}, make([]study.ViewSource, views)
	for v, table := range tables {
		sources[v].Path = write([]string{"méthylation", "発現", "protein", "copy_number_alterations", "lipids", "microbes", "images", "clinic"}[v], table)
	}
	o.SetViews(sources)
	o.Outcome.Path = write("outcome", outcome)
	return o
}

// awkward opens that study with sizes of 3, with one of these outcomes.
func awkward(t testing.TB, family engine.Family) Options { return awkwardViews(t, family, 2) }

func awkwardViews(t testing.TB, family engine.Family, views int) Options {
	o := awkwardStudy(t, views)
	switch o.Family = family; family {
	case engine.Linear:
		o.Response, o.Adjust = "level", []string{"age"}
	case engine.Logistic:
		o.Response = "état"
	case engine.Multinomial:
		o.Response = "grade"
	case engine.Poisson:
		o.Response = "count"
	case engine.Cox:
		o.Time, o.Event = "months", "état"
		o.Positive = "病気"
	}
	return Options{Files: &o, Settings: func(base engine.Settings, st *study.Study) (engine.Settings, error) {
		for _, v := range engine.EachView(views) {
			if view := base.View(v); view.Size == 0 && !view.Omitted {
				base = base.WithSize(v, 3)
			}
		}
		return base.Resolve(st.Data)
	}}
}

// drain handles the messages that have arrived.
func (d *driver) drain() { d.until(func() bool { return len(d.msgs) == 0 }) }
