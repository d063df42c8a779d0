package engine

import (
	"math"

	"github.com/gpna/gpna/engine/internal/kernel"
)

// A feature's coefficients sum to 0 over C classes, so the solver works on C − 1
// orthonormal (Helmert) contrasts. They keep every norm in f, and make the
// constraint exact. Contrast j sets classes 0 to j against class j + 1.

func contrastScale(j int) float64 { return 1 / math.Sqrt(float64((j+1)*(j+2))) }

// toClasses stores in dst the columns of the classes, given those of the contrasts. Each has n rows.
func toClasses(dst, contrasts []float64, n int) {
	clear(dst)
	sum := dst[:n] // of the later contrasts; it ends as the first class
	for j := len(contrasts)/n - 1; j >= 0; j-- {
		class, contrast := dst[(j+1)*n:][:n], contrasts[j*n:]
		copy(class, sum)
		kernel.Axpy(class, -float64(j+1)*contrastScale(j), contrast)
		kernel.Axpy(sum, contrastScale(j), contrast)
	}
}

// toContrasts is the transpose of toClasses, and its inverse where the classes
// sum to 0. It overwrites the first class.
func toContrasts(dst, classes []float64, n int) {
	clear(dst)
	sum := classes[:n] // of the earlier classes
	for j := range len(dst) / n {
		contrast, class := dst[j*n:][:n], classes[(j+1)*n:]
		kernel.Axpy(contrast, contrastScale(j), sum)
		kernel.Axpy(contrast, -float64(j+1)*contrastScale(j), class)
		kernel.Axpy(sum, 1, class)
	}
}

// contrastLoss is a loss of the classes' scores, as a function of their contrasts.
type contrastLoss struct {
	ofClasses     Loss
	n             int
	input, output []float64
}

func newContrastLoss(ofClasses Loss, n, classes int) Loss {
	return &contrastLoss{ofClasses, n, make([]float64, n*classes), make([]float64, n*classes)}
}

func (l *contrastLoss) Value(eta []float64) float64 {
	toClasses(l.input, eta, l.n)
	return l.ofClasses.Value(l.input)
}

func (l *contrastLoss) Gradient(dst, eta []float64) { l.chain(Loss.Gradient, dst, eta) }

func (l *contrastLoss) Hessian(dst, column []float64) { l.chain(Loss.Hessian, dst, column) }

func (l *contrastLoss) chain(of derivative, dst, x []float64) {
	toClasses(l.input, x, l.n)
	of(l.ofClasses, l.output, l.input)
	toContrasts(dst[:len(x)], l.output, l.n)
}

// scoreShape is how the columns of an outcome's score map to the solver's.
type scoreShape struct {
	columns int // of the score
	width   int // of the solver's η, and so the coefficients of each term
}

func shapeOf(o Outcome) scoreShape { return scoreShape{o.Columns(), max(o.Columns()-1, 1)} }

// toScore turns one term's coefficients into one for each column of the score.
func (s scoreShape) toScore(theta []float64) []float64 {
	if s.columns == 1 {
		return theta
	}
	classes := make([]float64, s.columns)
	toClasses(classes, theta, 1)
	return classes
}

// toSolver is the inverse of toScore. It may overwrite the values.
func (s scoreShape) toSolver(dst, values []float64) {
	if s.columns == 1 {
		dst[0] = values[0]
		return
	}
	toContrasts(dst[:s.width], values, 1)
}
