package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func someColumns(random *rand.Rand, count, n int) [][]float64 {
	columns := make([][]float64, count)
	for k := range columns {
		columns[k] = vector(random, n)
	}
	return columns
}

func TestDotsSumEveryColumnAlike(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 1))
	for _, n := range lengths {
		for count := range 10 {
			columns, means, y := someColumns(random, count, n), vector(random, count), vector(random, n)
			plain, centred, alone := slices.Repeat([]float64{7}, count+1), slices.Repeat([]float64{7}, count+1), make([]float64, 2)
			Dots(plain, columns, y)
			for k, column := range columns {
				wantClose(t, "Dots", n, plain[k], dotPortable(column, y))
				Dots(alone, columns[k:k+1], y)
				if withGaps(column); alone[0] != plain[k] {
					t.Fatalf("column %d of %d gives %v, and alone %v", k, count, plain[k], alone[0])
				}
			}
			CenteredDots(centred, columns, means, y)
			for k, column := range columns {
				wantClose(t, "CenteredDots", n, centred[k], centeredDotPortable(column, means[k], y))
				if CenteredDots(alone, columns[k:k+1], means[k:], y); alone[0] != centred[k] {
					t.Fatalf("centred column %d of %d gives %v, and alone %v", k, count, centred[k], alone[0])
				}
			}
			if plain[count] != 7 || centred[count] != 7 {
				t.Fatalf("the products of %d columns ran past their end", count)
			}
		}
	}
}

func TestSingleGramKeepsSixDigits(t *testing.T) {
	if !HasSingleGram() {
		t.Skip("this processor has no such kernel")
	}
	random := rand.New(rand.NewPCG(14, 1))
	for _, n := range lengths[1:] {
		columns, singles := someColumns(random, 13, n), [][]float32{}
		for _, column := range columns {
			single, ones := NewSingle(n), NewSingle(n)
			single.Set(column, 0.5)
			ones.Set(slices.Repeat([]float64{1}, n), 2)
			single.SetProduct(single, ones)
			singles = append(singles, single)
		}
		for rows := 1; rows <= 6; rows++ {
			const stride = 9
			got, want := make([]float64, rows*stride), make([]float64, rows*stride)
			SingleGram(got, stride, singles[:rows], singles[5+rows%3:])
			Gram(want, stride, columns[:rows], columns[5+rows%3:])
			for k := range got {
				if !(math.Abs(got[k]-want[k]) <= 1e-6*float64(n)) {
					t.Fatalf("entry %d for %d rows of %d values is %v, want %v", k, rows, n, got[k], want[k])
				}
			}
		}
	}
}

func TestEliminateFactorises(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 1))
	for _, size := range []int{1, 2, 5, 16, 17, 38} {
		stride, columns := size+EliminateReach, someColumns(random, size, 2*size+3)
		matrix, inverse := make([]float64, size*stride), make([]float64, size)
		Gram(matrix, stride, columns, columns)
		for j := range size {
			Eliminate(matrix, stride, size, inverse[:j])
			inverse[j] = 1 / matrix[j*stride+j]
		}
		for i := range size {
			for j := i; j < size; j++ {
				product := 0.0
				for k := range i + 1 {
					product += matrix[k*stride+i] * inverse[k] * matrix[k*stride+j]
				}
				wantClose(t, "UᵀD⁻¹U", size, product, dotPortable(columns[i], columns[j]))
			}
		}
	}
}
