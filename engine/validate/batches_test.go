package validate

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
)

// confounded has four batches whose features differ by 3 SDs, and otherwise hold only the given
// signal. Cases are the given share of the odd batches, and the rest of the even ones.
func confounded(t *testing.T, share, signal float64) *engine.Data {
	t.Helper()
	const n, p, batches = 240, 60, 4
	random := rand.New(rand.NewPCG(3, 4))
	y, batch, columns := make([]float64, n), make([]int, n), make([][]float64, p)
	for i := range y {
		if batch[i] = i % batches; (random.Float64() < share) == (batch[i]%2 == 1) {
			y[i] = 1
		}
	}
	for j := range columns {
		var effects [batches]float64
		for b := range effects {
			effects[b] = 3 * random.NormFloat64()
		}
		for i := range n {
			x := effects[batch[i]] + random.NormFloat64()
			if j < 3 {
				x += signal * y[i]
			}
			columns[j] = append(columns[j], x)
		}
	}
	m, err := engine.NewMatrix(n, columns)
	if err != nil {
		t.Fatal(err)
	}
	data := engine.NewData([]*engine.Matrix{m}, engine.Outcome{Family: engine.Logistic, Y: y})
	data.Batch = batch
	return data
}

func validated(t *testing.T, data *engine.Data, p Procedure) *Result {
	t.Helper()
	design, err := engine.NewDesign(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	p.LearnBlend = !p.Choose
	r, err := p.Validate(t.Context(), design, RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func raised[T caution.Caution](r *Result) bool {
	return slices.ContainsFunc(r.Cautions, func(c caution.Caution) bool { _, is := c.(T); return is })
}

var threeFeatures = engine.Settings{}.WithView(engine.X, engine.ViewSettings{Size: 3})

func TestBatchEffectAloneFindsNothing(t *testing.T) {
	data := confounded(t, 0.85, 0)
	for _, p := range []Procedure{{Settings: threeFeatures}, {Choose: true, Scheme: Scheme{Folds: 3}, InnerFolds: 3, InnerRepeats: 1}} {
		r := validated(t, data, p)
		if r.Skill.Value > 0.02 || !raised[BatchPredictsOutcome](r) || !raised[SharedBatches](r) {
			t.Errorf("choosing %v: skill %.3f, with %q", p.Choose, r.Skill.Value, r.Warnings)
		}
	}
	pooled := *data
	pooled.Batch = nil
	if r := validated(t, &pooled, Procedure{Settings: threeFeatures}); r.Skill.Value < 0.2 {
		t.Errorf("uncorrected, the batches should pass for a signal, but the skill is %.3f", r.Skill.Value)
	}
}

func TestSignalHoldsInABatchThatIsLeftOut(t *testing.T) {
	data, scheme := confounded(t, 0.5, 1.5), Scheme{}
	for _, b := range data.Batch {
		scheme.Assigned = append(scheme.Assigned, strconv.Itoa(b))
	}
	r := validated(t, data, Procedure{Settings: threeFeatures, Scheme: scheme})
	if r.Skill.Value < 0.4 || raised[BatchPredictsOutcome](r) || raised[SharedBatches](r) {
		t.Errorf("skill %.3f, with %q", r.Skill.Value, r.Warnings)
	}
}
