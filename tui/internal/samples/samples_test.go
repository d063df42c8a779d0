package samples

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/io/study"
	"github.com/gpna/gpna/tui/internal/picker"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/screen/screentest"
)

// planted has views that share five factors, three plates in the first, an outlier S41, and S17 and S63 swapped.
func planted(t *testing.T, family engine.Family, views int) *screentest.Host {
	const n, p, factors = 90, 60, 5
	r := rand.New(rand.NewPCG(1, 3))
	normal := func(count int) []float64 {
		values := make([]float64, count)
		for i := range values {
			values[i] = r.NormFloat64()
		}
		return values
	}
	hidden := normal(n * factors)
	for f := range factors { // unlike samples, as a swap of like ones cannot show
		hidden[f*n+17], hidden[f*n+63] = 0.8, -0.8
	}
	plate := study.Column{Name: "plate", Levels: []string{"A", "B", "C"}}
	st := study.Study{Response: "y"}
	o := engine.Outcome{Family: family, Y: make([]float64, n)}
	for i := range n {
		st.Samples, plate.Level = append(st.Samples, fmt.Sprint("S", i)), append(plate.Level, i%3)
		switch o.Y[i] = hidden[i] + r.NormFloat64()/2; {
		case family.IsBinary():
			o.Y[i], st.Classes = max(math.Copysign(1, o.Y[i]), 0), [2]string{"control", "case"}
		case family.HasClasses():
			o.Y[i], o.Classes, st.ClassNames = min(max(math.Round(o.Y[i]+1), 0), 2), 3, []string{"a", "b", "c"}
		case family.HasLogScale():
			o.Y[i] = math.Ceil(5 * math.Exp(-o.Y[i]))
		}
		if family.IsSurvival() {
			o.Event, st.Classes = append(o.Event, i%4 > 0), [2]string{"alive", "dead"}
		}
	}
	var matrices []*engine.Matrix
	labels := make([]study.View, views)
	for v := range views {
		columns := make([][]float64, p)
		for j := range columns {
			column, loadings, shifts := normal(n), normal(factors), normal(3)
			for k, x := range hidden {
				column[k%n] += 0.7 * loadings[k/n] * x
			}
			for i := 0; v == 0 && i < n; i++ {
				column[i] += 2 * shifts[i%3]
			}
			if v == 0 {
				column[41] += 12 * r.NormFloat64()
			} else {
				column[17], column[63] = column[63], column[17]
			}
			columns[j], labels[v].Features = column, append(labels[v].Features, fmt.Sprint("f", j))
		}
		m, _ := engine.NewMatrix(n, columns)
		matrices, labels[v].Name = append(matrices, m), []string{"rna", "protein", "lipid"}[v]
	}
	st.SetViews(labels)
	st.Data, st.Columns = engine.NewData(matrices, o), []study.Column{{Name: "age", Numbers: normal(n)}, plate}
	made, err := study.New(st)
	if err != nil {
		t.Fatal(err)
	}
	var settings engine.Settings
	for _, v := range engine.EachView(views) {
		settings = settings.WithView(v, engine.ViewSettings{Size: 4})
	}
	return screentest.New(t, New(), made, settings)
}

func wantRemedy(t *testing.T, got screen.Action, action caution.Action, names ...string) {
	t.Helper()
	if want := (screen.Remedy{Action: action, Names: names}); !reflect.DeepEqual(got, want) {
		t.Errorf("the action is %+v, want %+v", got, want)
	}
}

func TestPlantedFaultsAreFoundWithTheirRemedies(t *testing.T) {
	h := planted(t, engine.Logistic, 2).Shows("S41 is an outlier in rna", "S17 and S63 look swapped", "plate goes with PC")
	wantRemedy(t, h.Press("o").Shows("▸ S41").Press("f").Action, caution.DropSamples, "S41")
	wantRemedy(t, h.Press("o").Shows("Held-out scores", "▸ S17").Press("f").Action, caution.DropSamples, "S17", "S63")
	wantRemedy(t, h.Press("o").Shows("by plate").Press("f").Action.(screen.Question).Answer(0), caution.Batch, "plate")
}

func TestTheListSortsAndOpensASample(t *testing.T) {
	h := planted(t, engine.Linear, 2).Press("] s s s").Shows("▸! S41", "outlier")
	h.Press("enter").Shows("Clinical values", "plate\u00a0C", "What drives its score")
	wantRemedy(t, h.Press("d").Action, caution.DropSamples, "S41")
	h.Press("] enter").Shows("[Map]", "by plate")
}

func TestTheMouseAndTheArrowsChooseAPoint(t *testing.T) {
	h := planted(t, engine.Linear, 2).Press("o")
	var click tea.MouseMsg
	for y, line := range strings.Split(h.View(), "\n")[:14] {
		if x := slices.Index([]rune(line), '▸'); x >= 0 {
			click = tea.MouseMsg{X: x, Y: y, Button: tea.MouseButtonLeft, Action: tea.MouseActionPress}
		}
	}
	if strings.Contains(h.Press("left left left up up up").View(), "▸ S41") {
		t.Error("the arrows did not move the cursor")
	}
	h.Send(click).Shows("▸ S41")
}

func TestEveryPartDrawsForEveryFamily(t *testing.T) {
	for k, family := range engine.AllFamilies() {
		h := planted(t, family, 1+k%3)
		h.State.Chosen = &worker.Feature{Column: 2}
		h.Size = []screen.Area{{Width: 80, Height: 21}, {Width: 160, Height: 45}}[k%2]
		for key := range strings.FieldsSeq("v v v v v v v v v v down enter pgdown esc ] end s s enter esc ] right down left") {
			if frame := h.Press(key).View(); strings.Contains(frame, "NaN") {
				t.Fatalf("%s, after %s:\n%s", family, key, frame)
			}
		}
		h.Shows("feature: f2", "plate")
	}
}

func TestAnyFeatureCanBeSetAgainstTheColumns(t *testing.T) {
	h := planted(t, engine.Linear, 2).Press("] ]").Shows("feature: f", "rna", "protein")
	q := h.Press("/").Action.(screen.Question)
	q.Answer(slices.IndexFunc(q.Items, func(item picker.Item) bool { return item.Name == "f59" }))
	h.Send(screen.Changed{}).Shows("feature: f59")
}
