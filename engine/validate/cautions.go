package validate

import (
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
)

// inTrainingSets is a caution that some of the splits raised.
type inTrainingSets struct {
	count, of int
	cause     caution.Caution
}

func (c inTrainingSets) String() string {
	return fmt.Sprintf("in %d of %d training sets: %v", c.count, c.of, c.cause)
}

// summarise gives the first of each kind of the splits' warnings, and how often that kind was raised.
func summarise(fits []*engine.Fit) (summary caution.List) {
	kindOf := func(w engine.Warning) engine.Warning { return engine.Warning{Kind: w.Kind, View: w.View} }
	counts := map[engine.Warning]int{}
	var firsts []engine.Warning
	for _, fit := range fits {
		for _, w := range fit.Cautions {
			if counts[kindOf(w)]++; counts[kindOf(w)] == 1 {
				firsts = append(firsts, w)
			}
		}
	}
	for _, w := range firsts {
		summary = append(summary, inTrainingSets{counts[kindOf(w)], len(fits), w})
	}
	return summary
}

// mayBeNoise is raised by a model that does not clearly beat the one with no features.
type mayBeNoise struct{ baseline string }

func (c mayBeNoise) String() string {
	return fmt.Sprintf("no setting clearly beats the model with %s, so the selected features may be noise", c.baseline)
}

// droppedView is a view that tuning left out.
type droppedView engine.View

func (v droppedView) String() string {
	return fmt.Sprintf("%v is left out: it adds nothing to a model of this size", engine.View(v))
}

// baselineName is what the model without features has.
func baselineName(fit *engine.Fit) string {
	if len(fit.View(engine.X).Covariates) > 0 {
		return "covariates only"
	}
	return "no features"
}
