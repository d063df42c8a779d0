package worksheet

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/gpna/gpna/tui/internal/lab"
)

// solve works a question out from its own fields, with none of the code that set it.
func solve(q Question) any {
	keep := func(v []float64) []float64 {
		order, kept := make([]int, len(v)), make([]float64, len(v))
		for j := range order {
			order[j] = j
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(math.Abs(v[b]), math.Abs(v[a])) })
		for _, j := range order[:q.S] {
			kept[j] = v[j]
		}
		return kept
	}
	switch q.Kind {
	case "hard_threshold":
		return keep(q.Vector)
	case "soft_threshold":
		soft := slices.Clone(q.Vector)
		for j, v := range soft {
			soft[j] = v - max(min(v, q.Lambda), -q.Lambda)
		}
		return soft
	}
	n, p := float64(len(q.Y)), len(q.X[0])
	at := func(theta []float64) (f float64, gradient []float64) {
		gradient = make([]float64, p)
		for i, row := range q.X {
			r := floats.Dot(row, theta) - q.Y[i]
			f += r * r / (2 * n)
			floats.AddScaled(gradient, r/n, row)
		}
		return f, gradient
	}
	fitOn := func(support []int) []float64 {
		x, theta := mat.NewDense(len(q.Y), len(support), nil), make([]float64, p)
		x.Apply(func(i, k int, _ float64) float64 { return q.X[i][support[k]] }, x)
		var solved mat.VecDense
		if err := solved.SolveVec(x, mat.NewVecDense(len(q.Y), q.Y)); err != nil {
			panic(err)
		}
		for k, j := range support {
			theta[j] = solved.AtVec(k)
		}
		return theta
	}
	if q.Kind == "best_subset" {
		var exact []float64 // of every support that fits, so that a second makes the answer wrong
		for _, support := range combin.Combinations(p, q.S) {
			if f, _ := at(fitOn(support)); f < 1e-12 {
				exact = append(exact, fitOn(support)...)
			}
		}
		return exact
	}
	before, gradient := at(q.Theta)
	step := func(alpha float64) []float64 {
		return keep(floats.AddScaledTo(make([]float64, p), q.Theta, -alpha, gradient))
	}
	switch q.Kind {
	case "gradient":
		return gradient
	case "iht_step":
		return step(q.Alpha)
	case "newton_step":
		return fitOn(lab.Support(q.Theta))
	case "line_search":
		for alpha := 1.0; ; alpha /= 2 {
			if f, _ := at(step(alpha)); f <= before-1e-4/2*math.Pow(floats.Distance(step(alpha), q.Theta, 2), 2) {
				return alpha
			}
		}
	}
	low, high := 0.0, 1e4
	for range 60 {
		if middle := (low + high) / 2; slices.Equal(lab.Support(step(middle)), lab.Support(q.Theta)) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

func TestTheAnswersAreRight(t *testing.T) {
	asList := func(answer any) []float64 {
		if list, ok := answer.([]float64); ok {
			return list
		}
		return []float64{answer.(float64)}
	}
	firsts := map[string]bool{}
	const seeds = 100
	for seed := range uint64(seeds) {
		sheet, err := New(t.Context(), seed)
		if err != nil {
			t.Fatal(err)
		}
		firsts[sheet.Questions[0].Text] = true
		for _, q := range sheet.Questions {
			if got, want := asList(q.Answer), asList(solve(q)); len(got) != len(want) || !floats.EqualApprox(got, want, 1e-6) {
				t.Errorf("seed %d, %s: the answer is %v, want %v", seed, q.Kind, got, want)
			}
		}
		if tie := sheet.Questions[2]; lab.Rival(tie.Vector, tie.S) == nil {
			t.Errorf("seed %d: %v has no tie", seed, tie.Vector)
		}
	}
	if len(firsts) < seeds-1 {
		t.Errorf("only %d of the sheets differ", len(firsts))
	}
}

func TestOnlyTheSolutionsHaveTheWorking(t *testing.T) {
	sheet, err := New(t.Context(), 7)
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range sheet.Files() {
		var text strings.Builder
		if err := file.Fill(&text); err != nil {
			t.Fatal(err)
		}
		if solved := strings.Contains(text.String(), "the lower index wins"); solved == (file.Name == "questions.html") || regexp.MustCompile(`[-−]0[,)\n]`).MatchString(text.String()) {
			t.Errorf("%s is:\n%s", file.Name, &text)
		}
	}
}
