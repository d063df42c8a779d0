package samples

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
	"github.com/gpna/gpna/engine/internal/vec"
)

const (
	// An eigenvector is done when ‖Au − λu‖ is this share of the largest λ, and a λ this small is 0.
	eigenTolerance = 1e-11
	stepsPerCheck  = 16
)

// leadingEigen returns up to count of the largest positive eigenvalues of a
// positive semidefinite n × n matrix A, with their unit vectors. It is Lanczos's
// method: QᵀAQ is tridiagonal on an orthonormal basis Q of x, Ax, A²x and so on.
// Its progress is the share of the wanted digits that are right.
func leadingEigen(ctx context.Context, n, count int, multiply func(ctx context.Context, dst, x []float64) error,
	progress func(share float64)) (values []float64, vectors [][]float64, err error) {
	random := rand.New(rand.NewPCG(1, 2))
	next := make([]float64, n)
	for i := range next {
		next[i] = random.NormFloat64()
	}
	var basis [][]float64
	var diagonal, beside []float64
	for length := vec.Norm(next); !parallel.Stopped(ctx); {
		floats.Scale(1/length, next)
		q := next
		basis, next = append(basis, q), make([]float64, n)
		if err := multiply(ctx, next, q); err != nil {
			return nil, nil, err
		}
		diagonal = append(diagonal, kernel.Dot(next, q))
		removeParts(next, basis, n)
		length = vec.Norm(next)
		beside = append(beside, length)

		m := len(basis)
		spent := m == n || length <= eigenTolerance*floats.Max(diagonal)
		if !spent && (m%stepsPerCheck != 0 || m < count) {
			continue
		}
		ritz, mixes, ok := tridiagonalEigen(diagonal, beside)
		if !ok {
			return nil, nil, errors.New("the principal components did not converge")
		}
		small, worst := eigenTolerance*ritz[m-1], 0.0
		for k := m - 1; k >= max(m-count, 0); k-- {
			worst = max(worst, length*math.Abs(mixes[(m-1)*m+k]))
		}
		if !(worst <= small) && !spent {
			progress(math.Log(worst/ritz[m-1]) / math.Log(eigenTolerance))
			continue
		}
		for k := m - 1; k >= max(m-count, 0) && ritz[k] > small; k-- {
			u := make([]float64, n)
			kernel.AddColumns(u, basis, mixes[k:], m)
			values, vectors = append(values, ritz[k]), append(vectors, u)
		}
		return values, vectors, nil
	}
	return nil, nil, ctx.Err()
}

// removeParts makes x orthogonal to an orthonormal basis, over the first m entries. Any others
// are carried along. The second round removes what rounding left of the first.
func removeParts(x []float64, basis [][]float64, m int) {
	for range 2 {
		for _, q := range basis {
			kernel.Axpy(x, -kernel.Dot(q[:m], x[:m]), q)
		}
	}
}

// tridiagonalEigen returns the eigenvalues in ascending order, and the vectors as the columns of a matrix by rows.
func tridiagonalEigen(diagonal, beside []float64) (values, vectors []float64, ok bool) {
	m := len(diagonal)
	values, vectors = append(values, diagonal...), make([]float64, m*m)
	ok = gonum.Implementation{}.Dsteqr(lapack.EVTridiag, m, values, append([]float64{}, beside...), vectors, m, make([]float64, 2*m))
	return values, vectors, ok
}
