// Package engine fits sparse collaborative models. Given K views of the same
// samples, with scores ηₖ = μₖ + Xₖθₖ, A = Σaₖ and η̄ = Σaₖηₖ/A, it minimises
//
//	f = [(1 − t)·Σ aₖ·ℓ(ηₖ) + t·A·ℓ(η̄) + c/(2(K − 1))·Σ_{k<l} ‖ηₖ − ηₗ‖²]/n + (λ/2)·Σ‖θₖ‖²
//
// with at most sₖ features in each θₖ. Two views and t = 0 is the paper's model.
//
// [Solve] makes one fit of a [Data]. For many, prepare the data once with
// [NewDesign], and let a [Fitter] start each fit from the last.
//
// # Views
//
// A field that is an array of two holds the first two views, X and Z, and a field
// called More holds the rest. Methods such as [Data.View], [Settings.View] and
// [Fit.View] reach any view, and are the better way to read them.
//
// # Scores
//
// A score is a linear predictor, with one value for each of n samples. For several
// classes it has a column for each, end to end: score[class*n+row]. It is NaN for
// a sample that lacks the view.
//
// The work is shared between GOMAXPROCS cores, and the result does not depend on their number.
package engine
