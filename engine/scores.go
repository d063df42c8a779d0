package engine

// scoreStore lends points their scores and residuals. Most points are dropped
// at once, and fresh memory for each would cost a good share of its arithmetic.
type scoreStore struct {
	borrowers []*point
	spare     [][][]float64
}

// lendScores returns a vector of zeros for each view.
func (p *problem) lendScores() (scores [][]float64) {
	last := len(p.spare) - 1
	if last < 0 {
		return p.coupling.newScores()
	}
	scores, p.spare = p.spare[last], p.spare[:last]
	for _, x := range scores {
		clear(x)
	}
	return scores
}

// forgetOthers takes back what every point but the current one has borrowed. Those can no longer be differentiated.
func (r *run) forgetOthers() {
	for _, pt := range r.borrowers {
		if pt == r.at {
			continue
		}
		if r.spare = append(r.spare, pt.eta); pt.residual != nil {
			r.spare = append(r.spare, pt.residual)
		}
		pt.eta, pt.residual = nil, nil
	}
	clear(r.borrowers)
	r.borrowers = append(r.borrowers[:0], r.at)
}
