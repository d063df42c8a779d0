package learn

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// A number can get into a lesson's words only through a format.
func TestNoTextHasANumberWrittenIntoIt(t *testing.T) {
	notFigures := regexp.MustCompile(`%(\[\d\])?|Algorithm 1|L1|α₀ ≤ 1, and takes 1`)
	files, _ := filepath.Glob("*.go")
	checked := 0
	for _, name := range files {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range file.Decls {
			if f, ok := declaration.(*ast.FuncDecl); ok && (f.Name.Name == "text" || f.Name.Name == "questions") {
				checked++
				ast.Inspect(f, func(node ast.Node) bool {
					if literal, ok := node.(*ast.BasicLit); ok && literal.Kind == token.STRING && strings.ContainsAny(notFigures.ReplaceAllString(literal.Value, ""), "0123456789") {
						t.Errorf("%s: %s", name, literal.Value)
					}
					return true
				})
			}
		}
	}
	if checked != 2*len(Catalogue()) {
		t.Errorf("%d functions were checked", checked)
	}
}

// eachSeed opens a lesson on 20 seeds, or a few under -short, and checks that its words fit.
func eachSeed(t *testing.T, name string, seeds uint64, check func(c *class, questions []lab.Question)) {
	if testing.Short() {
		seeds = min(seeds, 2)
	}
	for seed := uint64(1); seed <= seeds; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			c := attend(t, name, seed)
			c.checkWhole()
			check(c, c.course.page().lesson.questions())
		})
	}
}

// slowSeeds is the seeds of the two lessons that take seconds each. GPNA_ALL_SEEDS asks for all 20.
func slowSeeds() uint64 {
	if os.Getenv("GPNA_ALL_SEEDS") != "" {
		return 20
	}
	return 1
}

// read returns what follows a label on the screen.
func (c *class) read(label string) string {
	c.t.Helper()
	match := regexp.MustCompile(regexp.QuoteMeta(label) + ` (\([^)]*\)|[−\d.%]+)`).FindStringSubmatch(squeezed(c.View()))
	if match == nil {
		c.t.Fatalf("no figure follows %q in:\n%s", label, c.View())
	}
	return match[1]
}

func (c *class) set(setting string) *class {
	if err := c.course.page().set(c.state, setting); err != nil {
		c.t.Fatal(err)
	}
	return c.send(screen.Changed{})
}

// says checks that a text quotes figures which were read from the screen.
func (c *class) says(text, format string, figures ...any) {
	c.t.Helper()
	if want := fmt.Sprintf(format, figures...); !strings.Contains(squeezed(text), want) {
		c.t.Errorf("%q is not in %q", want, text)
	}
}

func answer(q lab.Question) string { return strings.Join(engine.Pick(q.Options, q.Right), " ") }

func number(text string) float64 { return splitNumbers(strings.TrimSuffix(text, "%"))[0] }

func TestProjectionsNumbers(t *testing.T) {
	eachSeed(t, "projection", 20, func(c *class, q []lab.Question) {
		v := splitNumbers(c.read("▸ θ"))
		cut := number(c.set("s=3").read("cut at"))
		kept, over := slices.DeleteFunc(slices.Clone(v), func(x float64) bool { return math.Abs(x) < cut }), 0
		for _, x := range v {
			if math.Abs(x) > 3 {
				over++
			}
		}
		if !slices.Equal(splitNumbers(answer(q[0])), kept) || answer(q[2]) != strconv.Itoa(over) {
			c.t.Errorf("for %v: %+v", v, q)
		}
		c.set("vector=-98.75,-97.25,96.5,5,-4,3,2,0").checkWhole()
	})
}

func TestMinimasNumbers(t *testing.T) {
	eachSeed(t, "minima", 20, func(c *class, q []lab.Question) {
		c.says(q[0].Because, "ends at %s with f = %s", c.read("θ ="), c.read(") f ="))
		c.says(q[0].Because, "lands at %s", c.set("move=1").read("θ ="))
		best := c.course.page().lesson.(*minima).run.Centre
		c.says(q[0].Because, "the least is %s", c.set("move=end").set("theta1="+entry(best[0])).set("theta2="+entry(best[1])).read(") f ="))
		if answer(q[0]) != "the other" || answer(q[1]) != "no" || answer(c.set("alpha=1").course.page().lesson.questions()[1]) != "yes" {
			c.t.Errorf("the opening start is not trapped, or α₀ = 1 does not free it: %+v", q)
		}
		c.press("v").checkWhole()
		c.says(c.course.page().lesson.questions()[0].Because, "ends at %s, where f = %s", c.read("θ ="), c.read(") f ="))
	})
}

func TestNewtonsNumbers(t *testing.T) {
	eachSeed(t, "newton", 20, func(c *class, q []lab.Question) {
		gpna := func() string { return regexp.MustCompile(`   GPNA (\d+)`).FindStringSubmatch(c.View())[1] }
		c.press("end")
		end := gpna()
		_, row, _ := strings.Cut(c.set("iteration="+end).View(), "│   "+end+"  ")
		row, _, _ = strings.Cut(row, "│")
		gap := strings.TrimSpace(row[strings.LastIndex(row, "N0.")+3:])
		if zeros := len(gap) - len(strings.TrimLeft(gap, "0")); answer(q[0]) != strconv.Itoa(zeros) {
			c.t.Errorf("the answer is %s, and the screen has %s", answer(q[0]), gap)
		}
		c.press("end")
		c.says(q[1].Because, "At ρ = 0 plain IHT takes %s and GPNA %s.", c.set("rho=0").read(": plain IHT"), gpna())
		c.says(q[1].Because, "At ρ = 0.8 they take %s and %s.", c.set("rho=0.8").read(": plain IHT"), gpna())
		if answer(q[1]) != "plain IHT's" {
			c.t.Errorf("correlation slows GPNA more: %s", q[1].Because)
		}
	})
}

func TestAgreementsNumbers(t *testing.T) {
	eachSeed(t, "agreement", 20, func(c *class, q []lab.Question) {
		both, r, alone := c.read("both views"), c.read("their r"), c.read("blood alone")
		least, at := alone, 0.0
		for _, value := range c.course.page().lesson.(*agreement).sweep.Values {
			if now := c.set("c=" + entry(value)).read("blood alone"); number(now) < number(least) {
				least, at = now, value
			}
		}
		c.says(q[0].Because, "from %s to %s, and the held-out error from %s to %s", r, c.read("their r"), both, c.read("both views"))
		c.says(q[1].Because, "is %s at c = 0,", alone)
		c.says(q[1].Because, "with %s, and %s at c = 10", least, c.read("blood alone"))
		if answer(q[1]) != "in between" || at == 0 || number(c.read("both views")) <= number(both) {
			c.t.Errorf("agreement does not both hurt and help:\n%s", c.View())
		}
	})
}

func TestOverfittingsNumbers(t *testing.T) {
	eachSeed(t, "overfitting", 20, func(c *class, q []lab.Question) {
		least := c.set("s=" + answer(q[0])).read("held out")
		c.says(q[0].Because, "held-out error is %s.", least)
		for s := 1; s <= 20; s++ {
			if other := c.set(fmt.Sprint("s=", s)).read("held out"); number(other) < number(least) {
				c.t.Errorf("s = %d has %s, which is below %s", s, other, least)
			}
		}
		c.says(q[0].Because, "the training error is %s, but new samples get %s", c.read("training"), c.read("held out"))
	})
}

func TestStepsNumbers(t *testing.T) {
	eachSeed(t, "steps", 20, func(c *class, q []lab.Question) {
		c.says(q[0].Because, "down to %s.", c.press("right").read("s = 2 threshold"))
		for name := range strings.FieldsSeq(answer(q[0])) {
			c.shows("+ " + name)
		}
		c.press("right right").shows("✗ trial 1")
		if answer(q[1]) != "no" {
			c.t.Errorf("the first trial fails, but the answer is %s", answer(q[1]))
		}
		c.says(q[3].Because, "ends with iteration %s.", c.read("Iteration 1 of"))
	})
}

func TestCertificatesNumbers(t *testing.T) {
	eachSeed(t, "certificate", 20, func(c *class, _ []lab.Question) {
		least := math.Inf(1)
		for _, row := range regexp.MustCompile(`│ [XZ] +\S+ +\S+ +([\d.]+) │`).FindAllStringSubmatch(c.View(), -1) {
			least = min(least, number(row[1]))
		}
		c.shows("No step up to α = " + plot.Number(least))
	})
}

func TestSignalsNumbers(t *testing.T) {
	eachSeed(t, "signals", slowSeeds(), func(c *class, q []lab.Question) {
		c.says(q[0].Because, "against %s at", c.read("studies"))
		c.says(q[0].Because, "%s of them are false", c.press("end").read("studies"))
		c.says(q[0].Because, "error is %s, and the true features give %s", c.read("RMSE"), c.read("true features"))
		if answer(q[0]) != "no" {
			c.t.Errorf("the lookalikes do not mislead: %s", q[0].Because)
		}
		for _, at := range c.course.page().lesson.(*lookalikes).sweep.At {
			for _, signal := range at.Signals {
				total := 0
				for _, share := range shares(signal) {
					total += share
				}
				if total != 100 {
					c.t.Errorf("the shares %v do not add up", shares(signal))
				}
			}
		}
	})
}

func TestRecoverysNumbers(t *testing.T) {
	eachSeed(t, "recovery", slowSeeds(), func(c *class, q []lab.Question) {
		var hard, lasso float64
		needs := map[string]string{}
		for _, s := range trueSizes {
			for _, n := range sampleCounts {
				c.set("s=" + entry(s)).set("n=" + entry(n))
				for label, total := range map[string]*float64{": hard": &hard, "of 10 lasso": &lasso} {
					exact := number(c.read(label))
					if *total += exact; s == 6 && exact >= 5 && needs[label] == "" {
						needs[label] = entry(n)
					}
				}
			}
		}
		c.says(q[0].Because, "with %s samples, and the lasso with %s.", needs[": hard"], needs["of 10 lasso"])
		c.says(q[1].Because, "exact in %g of the 800 runs, and the lasso in %g.", hard, lasso)
	})
}
