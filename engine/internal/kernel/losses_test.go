package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// A pass takes vectors of one length, changes some of them, and may return a number.
type pass func(v [][]float64) float64

func TestPassesMatchTheirTwinsAndStayInBounds(t *testing.T) {
	for name, twins := range map[string][2]pass{
		"Multiply": {
			func(v [][]float64) float64 { Multiply(v[0], v[1], v[2]); return 0 },
			func(v [][]float64) float64 { multiplyPortable(v[0], v[1], v[2]); return 0 }},
		"RunningSums": {
			func(v [][]float64) float64 { return RunningSums(v[0], v[0], v[1], 3) },
			func(v [][]float64) float64 { return runningSumsPortable(v[0], v[0], v[1], 3) }},
		"RunningSumsBack": {
			func(v [][]float64) float64 { return RunningSumsBack(v[0], v[0], v[1], 3) },
			func(v [][]float64) float64 { return runningSumsBackPortable(v[0], v[0], v[1], 3) }},
		"Shrink": {
			func(v [][]float64) float64 { return Shrink(v[0], v[1], v[2], 0.4) },
			func(v [][]float64) float64 { return shrinkPortable(v[0], v[1], v[2], 0.4) }},
		"Logistic": {
			func(v [][]float64) float64 { Logistic(v[0], v[1], v[2], oddsOf(v[2]), v[3]); return 0 },
			func(v [][]float64) float64 { logisticPortable(v[0], v[1], v[2], oddsOf(v[2]), v[3]); return 0 }},
	} {
		for _, n := range lengths {
			var results [2][]float64
			for k, run := range twins {
				random, vectors, wholes := rand.New(rand.NewPCG(16, 1)), make([][]float64, 4), make([][]float64, 4)
				for v := range vectors {
					vectors[v], wholes[v] = guarded(random, n)
				}
				results[k] = append([]float64{run(vectors)}, slices.DeleteFunc(slices.Concat(wholes...), math.IsNaN)...)
				if len(results[k]) != 1+4*n {
					t.Fatalf("%s of %d values read or wrote outside them", name, n)
				}
			}
			for i, got := range results[0] {
				wantClose(t, name, n, got, results[1][i])
			}
		}
	}
}

func oddsOf(scores []float64) (odds []float64) {
	for _, score := range scores {
		odds = append(odds, math.Exp(-math.Abs(score)))
	}
	return odds
}

func TestSoftmaxKeepsTiesAndTinyOdds(t *testing.T) {
	rows := [][3]float64{{1, 2, 3}, {5, 5, 5}, {900, 800, -900}, {0, math.Inf(1), 1}, {-2, 7, 7}}
	rests := []float64{math.Exp(-1) + math.Exp(-2), 2, math.Exp(-100), 0, 1 + math.Exp(-9)}
	for n := 1; n <= 9; n++ {
		scores, whole := guarded(rand.New(rand.NewPCG(17, 1)), 3*n)
		for at := range scores {
			scores[at] = rows[at%n%len(rows)][at/n]
		}
		got := make([]float64, n)
		SubtractPeaks(scores, n)
		Decay(scores)
		Normalise(scores, got)
		for i, rest := range got {
			want := rests[i%len(rows)]
			if !(math.Abs(rest-want) <= 1e-14*want) {
				t.Fatalf("the other odds of %v are %v, want %v", rows[i%len(rows)], rest, want)
			}
			wantClose(t, "the greatest chance", n, max(scores[i], scores[n+i], scores[2*n+i]), 1/(1+want))
			wantClose(t, "the chances' sum", n, scores[i]+scores[n+i]+scores[2*n+i], 1)
		}
		if len(slices.DeleteFunc(whole, math.IsNaN)) != 3*n {
			t.Fatalf("%d rows were written outside them", n)
		}
	}
}

func TestSumLog1pKeepsEveryDigit(t *testing.T) {
	edges := []float64{0, 1e-300, 1e-17, math.Sqrt2 - 1, math.Nextafter(math.Sqrt2-1, 1), 0.4142135623730951, 1, 63}
	for x := 1e-9; x < 1e6; x *= 1.01 {
		edges = append(edges, x)
	}
	for _, x := range edges {
		if got, want := SumLog1p([]float64{2}, []float64{x}), 2*math.Log1p(x); !(math.Abs(got-want) <= 1e-15*want) {
			t.Fatalf("2·log(1 + %v) = %v, want %v", x, got, want)
		}
	}
	random := rand.New(rand.NewPCG(18, 1))
	for _, n := range lengths {
		weights, x, want := vector(random, n), oddsOf(vector(random, n)), 0.0
		for i, w := range weights {
			want += w * math.Log1p(x[i])
		}
		wantClose(t, "SumLog1p", n, SumLog1p(weights, x), want)
	}
	if got := SumLog1p([]float64{1, 1}, []float64{0.5, math.NaN()}); !math.IsNaN(got) {
		t.Errorf("a NaN became %v", got)
	}
}
