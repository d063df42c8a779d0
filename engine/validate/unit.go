package validate

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/validate/internal/calibrate"
)

// PenaltyUnit is the size of c or λ that weighs about as much as the loss does on a design's outcome.
func PenaltyUnit(design *engine.Design) float64 {
	return calibrate.Curvature(design.Data(), design.Rows(), true)
}
