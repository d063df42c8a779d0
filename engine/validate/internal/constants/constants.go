// Package constants names every number that tuning depends on. docs/validation.md gives the method.
package constants

// Choosing. Leads are differences in held-out log likelihood.
const (
	// FairLead is the lead at which a candidate has e times the weight of another in an average.
	FairLead = 4
	// ClearLead displaces the safe choice. Among dozens of candidates, one often has a FairLead through luck.
	ClearLead = 2 * FairLead
	// ClearErrors is how many standard errors, between splits, a clear lead must also be.
	ClearErrors = 2
	// RankingErrors is how many standard errors show a model to rank the samples well, whatever its loss.
	RankingErrors = 3
	// Tie is a lead that is only rounding.
	Tie = 1e-6
)

// Searching.
const (
	// SmallPanel is the size of a suggestion. Up to it, one fit predicts as well as a cut-down average.
	SmallPanel = 20
	// SuggestedAgreement is its c, in the units of Agreements.
	SuggestedAgreement = 0.1
	// SearchTol is the refined solver's tolerance while searching. Further digits would not reorder the candidates.
	SearchTol = 1e-3
	// The folds are drawn again, at most MostRepeats times, until they give WantedPredictions.
	WantedPredictions, MostRepeats = 500, 3
	// LargeStudy is the number of values beyond which jobs save time where they can.
	LargeStudy = 2e6
	// TallStudy is the length of a score beyond which jobs save memory where they can.
	TallStudy = 10_000
	// TallFolds serve to tune on more samples than that: two thirds of them rank the candidates as four fifths would.
	TallFolds = 3
)

// The ladders that the search climbs. The Further rungs are tried only while the last one was the best.
// Those of λ and c are in units of the loss's own curvature, so that they mean the same for
// every outcome. A ridge of 1 halves a lone coefficient.
var (
	// Budgets are for the features of all the views together, and Sizes for each view's.
	Budgets, FurtherBudgets = []int{1, 2, 3, 5, 7, 10, 15, SmallPanel, 50, 100}, []int{200, 500}
	Sizes, FurtherSizes     = []int{1, 2, 5, 10, 20, 50}, []int{100, 200}
	Ridges, FurtherRidges   = []float64{3, 0.5}, []float64{0.1, 0.01, 0.001}
	Agreements              = []float64{0.1, 1}
)

// Calibrating.
const (
	// PriorSpread is the scale of a weak normal prior on the standard deviation of
	// each part of a calibrated score, where scores are log ratios. Out-of-fold scores
	// can separate the classes of a small study, and the slopes would then grow without end.
	PriorSpread = 3
	// CalibrationTol ends the search for the slopes at a relative fall in the loss this small.
	CalibrationTol = 1e-7
	// FaintWeight is too small for a view's features to count, and keeps a view that was asked for in the model.
	FaintWeight = 1e-6
	// LimitSDs is how far from its mean a feature counts at face value, if no training
	// sample lay further out. One wild value in a new sample could ruin its prediction.
	LimitSDs = 4
	// WidestScore is the standard deviation of a log ratio beyond which the classes count as separated.
	WidestScore = 10
	// CurvatureDraws is how many random vectors estimate the loss's curvature, and FlatCurvature counts as none.
	CurvatureDraws, FlatCurvature = 8, 1e-9
)

// Averaging and cutting.
const (
	// NegligibleWeight is a share of the best candidate's weight that is not worth its features.
	NegligibleWeight = 0.01
	// SteadySize is the number of chosen features below which a candidate's loss turns on the luck of one or two.
	SteadySize = 10
	// A sparse model has at most SparseFeatures, or one for every SamplesPerFeature if that is more.
	SparseFeatures, SamplesPerFeature = 50, 10
	// A shorter list may give up NegligibleLoss in log likelihood, and NegligibleShare of the score's variance.
	NegligibleLoss, NegligibleShare = 0.5, 0.002
	// ShorteningStep is the share of its features that each shorter list keeps.
	ShorteningStep = 0.8
	// FarBetter is the share of a cut-down average's held-out error that a single fit must remove to replace it.
	FarBetter = 0.5
	// StandInRidge holds back the features that take over from those which are cut.
	StandInRidge = 0.3
	// MostAdjusted is the most features for which standing in is worth the arithmetic.
	MostAdjusted = 1000
)

// CutSteps are the multiples of its final size through which an average is cut down.
var CutSteps = []float64{4, 2, 1.4, 1}

// Teaching.
const (
	// TeacherShare is the part of a taught panel's loss that is disagreement with its teacher.
	TeacherShare = 1
	// StudentRidge is its firmest ridge, in the units of Ridges. A teacher's scores are far less noisy than outcomes.
	StudentRidge = 0.5
	// SteepestStudent bounds its slope to the outcomes, as a multiple of its slope to the teacher.
	SteepestStudent = 3
	// UntaughtErrors is how many standard errors a taught panel must trail by, for the untaught one to replace it.
	UntaughtErrors = ClearErrors
)
