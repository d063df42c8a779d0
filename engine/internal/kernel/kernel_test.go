package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

var lengths = []int{0, 1, 3, 4, 5, 8, 15, 16, 17, 31, 32, 33, 47, 64, 203, 1000}

// guarded returns n random values between NaN cells, at an alignment that varies with n.
// A kernel that reads outside them returns NaN.
func guarded(random *rand.Rand, n int) (values, whole []float64) {
	whole = slices.Repeat([]float64{math.NaN()}, n+40)
	values = whole[16+n%4:][:n]
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values, whole
}

func vector(random *rand.Rand, n int) []float64 {
	values, _ := guarded(random, n)
	return values
}

func withGaps(x []float64) []float64 {
	for i := 2; i < len(x); i += 5 {
		x[i] = math.NaN()
	}
	return x
}

func wantClose(t *testing.T, name string, n int, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-12*(1+math.Abs(want)+float64(n))) {
		t.Fatalf("%s of %d values = %v, want %v", name, n, got, want)
	}
}

func TestProductsMatchPlainLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, n := range lengths {
		x, y, gappy := vector(random, n), vector(random, n), withGaps(vector(random, n))
		var dot, centred float64
		for i := range n {
			dot += x[i] * y[i]
			if !math.IsNaN(gappy[i]) {
				centred += (gappy[i] - 0.3) * y[i]
			}
		}
		wantClose(t, "Dot", n, Dot(x, y), dot)
		got := make([]float64, 1)
		CenteredDots(got, [][]float64{gappy}, []float64{0.3}, y)
		wantClose(t, "CenteredDots", n, got[0], centred)
		if moved := slices.Clone(x); Dot(moved, y) != Dot(x, y) {
			t.Errorf("Dot of %d values depends on their alignment", n)
		}
	}
}

func TestUpdatesMatchPlainLoopsAndStayInBounds(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	for _, n := range lengths {
		x, y := vector(random, n), vector(random, n)
		dst, whole := guarded(random, n)
		for i, value := range whole {
			if math.IsNaN(value) {
				whole[i] = 7
			}
		}
		before := slices.Clone(dst)
		Axpy(dst, -2, x)
		for i := range dst {
			wantClose(t, "Axpy", n, dst[i], before[i]-2*x[i])
		}
		AddProduct(dst, 0.5, 3, x, y)
		for i := range dst {
			wantClose(t, "AddProduct", n, dst[i], (before[i]-2*x[i])/2+3*x[i]*y[i])
			dst[i] = 7
		}
		if slices.Min(whole) != 7 || slices.Max(whole) != 7 {
			t.Fatalf("an update of %d values wrote outside them", n)
		}
	}
}

func TestSkipStopsAtEveryLargeRatio(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 1))
	for _, n := range lengths {
		r := Ratios{Top: vector(random, n), Bottom: slices.Repeat([]float64{0.5}, n), Load: vector(random, n), Pull: 0.3, Spread: 2}
		want := n
		for start := n; start >= 0; start-- {
			if start < n && math.Pow(r.Top[start]-0.3*r.Load[start], 2)/(0.5+2*math.Pow(r.Load[start], 2)) > 3 {
				want = start
			}
			if got := r.Skip(start, 3); got != want {
				t.Fatalf("from %d of %d, Skip = %d, want %d", start, n, got, want)
			}
		}
	}
}

func TestSummariseMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	for _, n := range lengths {
		x, weights := withGaps(vector(random, n)), vector(random, n)
		for i, w := range weights {
			weights[i] = max(w, 0)
		}
		var want Sums
		summarisePortable(&want, x, 0.2, weights)
		got := Summarise(x, 0.2, weights)
		wantClose(t, "Weight", n, got.Weight, want.Weight)
		wantClose(t, "Sum", n, got.Sum, want.Sum)
		wantClose(t, "Squares", n, got.Squares, want.Squares)
		wantClose(t, "Low", n, got.Low, want.Low)
		wantClose(t, "High", n, got.High, want.High)
	}
}

func TestSummariseWholeGivesTheSameSumsOrDeclines(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 1))
	for _, n := range lengths {
		x, weights := vector(random, n), vector(random, n)
		for i, w := range weights {
			if weights[i] = max(w, 0); w < -1 {
				x[i] = 1e100
			}
		}
		want, summed := Summarise(x, 0.2, weights), NewWeights(weights)
		got, ok := SummariseWhole(x, 0.2, summed)
		if ok != (vectorPart(n, lanes) > 0) {
			t.Fatalf("for %d values, ok = %v", n, ok)
		}
		if ok && (got.Weight != want.Weight || got.Sum != want.Sum || got.Squares != want.Squares || got.Low > want.Low || got.High < want.High) {
			t.Fatalf("%d values give %+v, want %+v", n, got, want)
		}
		for i, value := range x {
			x[i] = math.NaN()
			if _, ok := SummariseWhole(x, 0.2, summed); ok {
				t.Fatalf("a gap at %d of %d values, with weight %g, went unseen", i, n, weights[i])
			}
			x[i] = value
		}
	}
}

func TestQuantiseReportsItsOwnError(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for k, n := range slices.Concat(lengths, lengths) {
		x, bytes, whole := vector(random, n), slices.Repeat([]int8{99}, n+16), k < len(lengths)
		if !whole {
			withGaps(x)
		}
		gotError, gotMissing := Quantise(bytes, x, 0.1, 20, whole)
		var squares, missing float64
		for i, value := range x {
			exact := (value - 0.1) * 20
			if math.IsNaN(value) {
				exact, missing = 0, missing+1
			}
			if math.Abs(exact-float64(bytes[i])) > 0.5 {
				t.Fatalf("%g became %d", exact, bytes[i])
			}
			squares += math.Pow(exact-float64(bytes[i]), 2)
		}
		wantClose(t, "the squared error", n, gotError, squares)
		wantClose(t, "the missing count", n, float64(gotMissing), missing)
		wantClose(t, "the byte after the end", n, float64(bytes[n]), 99)
	}
}

func TestByteDotsCannotOverflow(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 1))
	for _, rows := range []int{ByteRows, 13 * ByteRows, 2*byteRun + ByteRows} {
		const columns = 11
		matrix, r := slices.Repeat([]int8{127}, rows*columns), slices.Repeat([]int16{math.MaxInt16}, rows)
		for i := range matrix[:rows*(columns-4)] {
			matrix[2*rows+i] = int8(random.IntN(255) - 127)
		}
		got := make([]float64, columns)
		ByteDots(got, matrix, r)
		for j := range got {
			var want, size float64
			for i, factor := range r {
				product := float64(matrix[j*rows+i]) * float64(factor)
				want, size = want+product, size+math.Abs(product)
			}
			if math.Abs(got[j]-want) > 1e-6*size {
				t.Fatalf("column %d of %d rows gives %g, want %g", j, rows, got[j], want)
			}
		}
	}
}

func TestGramMatchesDotProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 1))
	for _, n := range append(lengths, 9000) {
		columns := make([][]float64, 17)
		for k := range columns {
			columns[k] = vector(random, n)
		}
		const stride = 12
		a, b := columns[:1+n%7], columns[7:8+n%10]
		dst := slices.Repeat([]float64{7}, stride*8)
		Gram(dst, stride, a, b)
		for k, got := range dst {
			want := 7.0
			if i, j := k/stride, k%stride; i < len(a) && j < len(b) {
				want = dotPortable(a[i], b[j])
			}
			wantClose(t, "Gram", n, got, want)
		}
	}
}

func TestByteDotsMatchTheirTwinOnMixedSigns(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 1))
	for _, rows := range []int{ByteRows, 5 * ByteRows, byteRun + ByteRows} {
		const columns = 9
		matrix, r := make([]int8, rows*columns), make([]int16, rows)
		for i := range matrix {
			matrix[i], r[i%rows] = int8(random.IntN(255)-127), int16(random.Uint32())
		}
		got, want := make([]float64, columns), make([]float64, columns)
		ByteDots(got, matrix, r)
		byteDotsPortable(want, matrix, r)
		for j := range got {
			if typical := 64 * 16384 * float64(rows); math.Abs(got[j]-want[j]) > 1e-6*typical {
				t.Fatalf("column %d of %d rows gives %g, want %g", j, rows, got[j], want[j])
			}
		}
	}
}

func TestQuantiseRoundsHalvesAsItsTwinDoes(t *testing.T) {
	x := []float64{0.5, 1.5, 2.5, -0.5, -1.5, -2.5, 126.5, -126.5}
	got, want := make([]int8, len(x)), make([]int8, len(x))
	Quantise(got, x, 0, 1, false)
	quantisePortable(want, x, 0, 1)
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAddPairRoundsAsAxpyDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 1))
	for _, n := range lengths {
		got, whole := guarded(random, n)
		want, x, y := slices.Clone(got), vector(random, n), vector(random, n)
		Axpy(want, 0.3, x)
		Axpy(want, -1.7, y)
		if AddPair(got, 0.3, x, -1.7, y); !slices.Equal(got, want) {
			t.Fatalf("%d values give %v, want %v", n, got, want)
		}
		if len(slices.DeleteFunc(whole, math.IsNaN)) != n {
			t.Fatalf("%d values were written outside them", n)
		}
	}
}

func TestAddColumnsRoundsAsAxpyDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 1))
	for _, n := range lengths {
		for count := range 11 {
			const stride = 2
			got, whole := guarded(random, n)
			want, factors := slices.Clone(got), vector(random, count*stride)
			columns := make([][]float64, count)
			for k := range columns {
				columns[k] = vector(random, n)
				Axpy(want, factors[k*stride], columns[k])
			}
			AddColumns(got, columns, factors, stride)
			if !slices.Equal(got, want) {
				t.Fatalf("%d columns of %d values give %v, want %v", count, n, got, want)
			}
			if len(slices.DeleteFunc(whole, math.IsNaN)) != n {
				t.Fatalf("%d columns of %d values were written outside them", count, n)
			}
		}
	}
}

func TestDecayMatchesExp(t *testing.T) {
	random := rand.New(rand.NewPCG(10, 1))
	edges := []float64{0, -1e-300, -math.Ln2 / 2, -708.5, -730, -745, -746, -1e6, -1e300, math.Inf(-1), math.NaN()}
	for _, n := range append(lengths, 20_000) {
		x, whole := guarded(random, n)
		for i := range x {
			if x[i] = -math.Exp(3 * x[i]); i%3 == 0 {
				x[i] = edges[i/3%len(edges)]
			}
		}
		powers := slices.Clone(x)
		for i := range whole[:16] {
			whole[i], whole[len(whole)-1-i] = -7, -7
		}
		whole[16+n%4+n] = -7
		Decay(x)
		for i, got := range x {
			want := math.Exp(powers[i])
			if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 5e-16*want+math.SmallestNonzeroFloat64 {
				t.Fatalf("Decay(%v) = %v, want %v", powers[i], got, want)
			}
		}
		if whole[15] != -7 || whole[16+n%4+n] != -7 {
			t.Fatalf("Decay of %d values wrote outside them", n)
		}
	}
}

func TestSinglesKeepSixDigitsAtAnyScale(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 1))
	for _, n := range lengths[1:] {
		for count := range 10 {
			const stride = 2
			scale := []float64{1, 1e-120, 1e120, 0}[(n+count)%4]
			factors, y := vector(random, count*stride), vector(random, n)
			floats.Scale(scale, factors)
			floats.Scale(scale, y)
			columns, singles := make([][]float64, count), make([]Single, count)
			for k := range columns {
				columns[k], singles[k] = vector(random, n), NewSingle(n)
				singles[k].Set(columns[k], 1)
			}
			scratch, want, got := NewSingle(n), make([]float64, n), vector(random, n)
			AddColumns(want, columns, factors, stride)
			scratch.Combine(got, singles, factors, stride)
			if !(floats.Distance(got, want, math.Inf(1)) <= 1e-6*scale*float64(count)) {
				t.Fatalf("%d columns of %d values combine to %v, want %v", count, n, got, want)
			}
			want, got = slices.Repeat([]float64{7}, count*stride), slices.Repeat([]float64{7}, count*stride)
			for k, column := range columns {
				want[k*stride] = Dot(column, y)
			}
			scratch.Dots(got, stride, singles, y)
			if !(floats.Distance(got, want, math.Inf(1)) <= 1e-6*scale*float64(n)) {
				t.Fatalf("%d columns of %d values have products %v, want %v", count, n, got, want)
			}
		}
	}
}
