package lab

import (
	"context"
	"fmt"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// StudySize is the number of true features in each view of a Study.
const StudySize = 3

// Study simulates two small views, of which Z is a rougher measurement of X, for where a user has brought none.
func Study(ctx context.Context, seed uint64) (*study.Study, *engine.Design, error) {
	const samples, features, neighbours, views, noise = 60, 30, 0.5, 0.9, 0.5
	p, random := Regression(seed, samples, features, StudySize, neighbours, noise), newRandom(^seed)
	var z [][]float64
	for _, column := range p.Columns {
		z = append(z, random.like(column, views))
	}
	d, err := design(ctx, engine.Outcome{Family: engine.Linear, Y: p.Y}, p.Columns, z)
	if err != nil {
		return nil, nil, err
	}
	st := &study.Study{Name: "simulated", Data: d.Data()}
	for _, v := range engine.EachView(2) {
		st.Views[v] = study.View{Name: v.String(), Truth: p.Truth}
		for j := range features {
			st.Views[v].Features = append(st.Views[v].Features, fmt.Sprintf("%v%d", v, j+1))
		}
	}
	return st, d, nil
}
