package report

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/simulate"
	"github.com/gpna/gpna/io/report/figure"
	"github.com/gpna/gpna/io/study"
)

// hostilePage selects every feature of a study in which every name is an attack.
func hostilePage(t *testing.T, family engine.Family, n int) (*Page, *engine.Design) {
	t.Helper()
	p := len(hostileNames)
	r, err := simulate.Generate(t.Context(), simulate.Options{Family: family, Samples: n, Features: [2]int{p, p}, Size: [2]int{2, 2}, Seed: 3})
	if err != nil {
		t.Fatal(err)
	}
	view := study.View{Name: hostileNames[1], Features: hostileNames}
	given := study.Study{Name: hostileNames[0], Response: hostileNames[2], Views: [2]study.View{view, view}, Data: r.Data, Warnings: hostileNames[:1]}
	for i := range n {
		given.Samples = append(given.Samples, fmt.Sprint(i))
	}
	if r.Data.Outcome.Strata() != nil {
		given.Classes = [2]string(hostileNames)
	}
	given.Options.Views[engine.X].Path = hostileNames[0]
	st, err := study.New(given)
	if err != nil {
		t.Fatal(err)
	}
	design, err := engine.NewDesign(t.Context(), st.Data)
	if err != nil {
		t.Fatal(err)
	}
	fit, err := engine.NewFitter(design).Fit(t.Context(), engine.Settings{Size: [2]int{p, p}, Pinned: [2][]int{{7}}}, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return &Page{Fit: Fit{Study: st, Fit: fit}, Seed: 4, Version: "test"}, design
}

func measuredPage(t *testing.T, family engine.Family, n int) *Page {
	t.Helper()
	page, design := hostilePage(t, family, n)
	if err := page.Measure(t.Context(), design, MeasureOptions{Subsamples: 4}); err != nil {
		t.Fatal(err)
	}
	return page
}

// shownPage is what a browser would make of a page.
type shownPage struct {
	text      string
	figures   int
	downloads map[string][]byte
}

// show fails the test on anything that could run, or load another file.
func show(t *testing.T, page *Page) shownPage {
	t.Helper()
	var out bytes.Buffer
	if err := page.WriteHTML(&out); err != nil {
		t.Fatal(err)
	}
	root, err := html.Parse(&out)
	if err != nil {
		t.Fatal(err)
	}
	shown := shownPage{downloads: map[string][]byte{}}
	for node := range root.Descendants() {
		switch {
		case node.Type == html.TextNode:
			shown.text += node.Data + "\n"
		case node.Data == "svg":
			shown.figures++
		case slices.Contains([]string{"script", "img", "link", "iframe"}, node.Data):
			t.Errorf("the page has a <%s>", node.Data)
		}
		for k, attribute := range node.Attr {
			if _, encoded, found := strings.Cut(attribute.Val, ";base64,"); found {
				shown.downloads[node.Attr[k-1].Val], _ = base64.StdEncoding.DecodeString(encoded)
			} else if strings.HasPrefix(attribute.Key, "on") || attribute.Key == "href" && attribute.Val[0] != '#' || strings.Contains(attribute.Val, "NaN") {
				t.Errorf("<%s> has %s=%q", node.Data, attribute.Key, attribute.Val)
			}
		}
	}
	return shown
}

func (s shownPage) says(t *testing.T, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(s.text, phrase) {
			t.Errorf("the page does not say %q", phrase)
		}
	}
}

func TestAPageSpeaksItsFamilysLanguageAndKeepsNamesAsText(t *testing.T) {
	for family, phrases := range map[engine.Family][]string{
		engine.Linear:   {"RMSE, held out", "Observed against predicted"},
		engine.Logistic: {"AUC, held out", "ROC", "odds ratio", "per SD ("},
		engine.Poisson:  {"deviance, held out", "rate ratio", "per SD ("},
		engine.Cox:      {"Harrell's C, held out", "Kaplan–Meier", "high risk", "hazard ratio", "per SD (", "Efron"},
	} {
		t.Run(string(family), func(t *testing.T) {
			page := measuredPage(t, family, 60)
			shown := show(t, page)
			shown.says(t, slices.Concat(phrases, hostileNames, page.commands(), []string{"5-fold", "4 random halves", "no features"})...)
			figures := 9
			if family == engine.Logistic {
				figures++ // the decision curve
			}
			if shown.figures != figures || len(shown.downloads) != figures+3 || shown.downloads["gpna-signals.csv"] == nil || !bytes.Contains(shown.downloads[modelDownload], []byte(`"gpna model"`)) {
				t.Errorf("the page has %d figures and %d downloads", shown.figures, len(shown.downloads))
			}
			for _, file := range page.FigureFiles(figure.PDF) {
				if err := file.Fill(io.Discard); err != nil {
					t.Errorf("%s: %v", file.Name, err)
				}
			}
		})
	}
}

func TestAStudyTooSmallToValidateStillGetsAPage(t *testing.T) {
	shown := show(t, measuredPage(t, engine.Linear, 2))
	shown.says(t, "no held-out figures", "no stability figures", "training samples only")
	if shown.figures != 4 {
		t.Errorf("the page has %d figures", shown.figures)
	}
}

func TestMeasuringAPageCanBeCancelled(t *testing.T) {
	page, design := hostilePage(t, engine.Linear, 60)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if err := page.Measure(ctx, design, MeasureOptions{Progress: func(string, int, int) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAPageOwnsUpToTuningAndWarmStarts(t *testing.T) {
	page := measuredPage(t, engine.Linear, 60)
	page.BuiltIn = &BuiltIn{Name: "glucose", Files: study.Options{Outcome: study.Source{Path: "glucose/outcome.csv"}}}
	page.FoldArgs = []string{"--group", "patient"}
	page.Blend = &engine.Blend{Intercept: 1, Weight: [2]float64{0.25, 0}}
	show(t, page).says(t, "chosen on these same samples", "1 + 0.25 × X's score", "gpna simulate glucose --study glucose\n",
		"glucose/outcome.csv --s1 12 --s2 12 --pin 'X:$(echo a) ; b' --group patient --start gpna-model.json --seed 4", "Save the model first")
	page.Nested = true
	show(t, page).says(t, "The whole tuning was repeated")
}

func TestTheFeaturesCSVHoldsExactValuesAndNoFormulas(t *testing.T) {
	page := measuredPage(t, engine.Cox, 60)
	var out bytes.Buffer
	if err := page.WriteFeatures(&out); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(&out).ReadAll()
	if err != nil || len(rows) != 1+2*len(hostileNames) {
		t.Fatalf("got %d rows (%v)", len(rows), err)
	}
	if got := strings.Join(rows[0], ","); got != "view,feature,index,role,coefficient,scaled,per_sd,mean,sd,stability,hazard_ratio,hazard_ratio_per_sd,"+
		"view_name,effect,effect_per_sd,effect_hazard_ratio,effect_hazard_ratio_per_sd,chance_stability,stability_with_stand_ins,stand_ins" {
		t.Errorf("the header is %s", got)
	}
	largest := math.Inf(1)
	for _, row := range rows[1:][:len(hostileNames)] {
		number := func(k int) float64 { value, _ := strconv.ParseFloat(row[k], 64); return value }
		c := page.Fit.Fit.Views[engine.X].Selected[int(number(2))-1]
		if strings.TrimPrefix(row[1], "'") != hostileNames[c.Column] || strings.ContainsAny(row[1][:1], "=+-@") || (row[3] == "pinned") != (c.Column == 7) {
			t.Errorf("feature %d is written as %q", c.Column+1, row[:4])
		}
		if number(4) != c.Value || number(9) != 1 || number(10) != math.Exp(c.Value) || number(11) != math.Exp(c.Value*c.SD) || math.Abs(number(6)) > largest {
			t.Errorf("%+v is written as %q", c, row[4:])
		}
		if effect := page.blend().Of(engine.X) * c.Value; number(13) != effect || number(16) != math.Exp(effect*c.SD) {
			t.Errorf("an effect of %g is written as %q", effect, row[13:])
		}
		largest = math.Abs(number(6))
	}
}
