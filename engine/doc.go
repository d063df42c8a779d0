// Package engine fits sparse collaborative models. Given two views X and Z of
// the same samples, with scores η₁ = μ₁ + Xθ₁ and η₂ = μ₂ + Zθ₂, it minimises
//
//	f = [a·ℓ(η₁; y) + b·ℓ(η₂; y) + (c/2)‖η₁ − η₂‖²]/n + (λ/2)(‖θ₁‖² + ‖θ₂‖²)
//
// with at most s₁ and s₂ nonzero entries in θ₁ and θ₂.
//
// [Solve] makes one fit. For many, prepare the data once with [NewDesign], and
// let a [Fitter] start each fit from the last.
//
// The work is shared between GOMAXPROCS cores, and the result does not depend on their number.
package engine
