package engine

// lendScores returns a vector of zeros for each view, as a point's scores or residuals. Most points
// are dropped at once, and fresh memory for each would cost a good share of its arithmetic.
func (p *problem) lendScores() [][]float64 {
	scores := make([][]float64, len(p.views))
	for v := range scores {
		if last := len(p.spare) - 1; last >= 0 {
			scores[v], p.spare = p.spare[last], p.spare[:last]
			clear(scores[v])
		} else {
			scores[v] = make([]float64, p.n*p.width)
		}
	}
	return scores
}

// forgetAllBut takes back what every other point has borrowed. Those can no longer be differentiated.
func (p *problem) forgetAllBut(kept *point) {
	for _, pt := range p.borrowers {
		if pt != kept {
			p.spare = append(append(p.spare, pt.eta...), pt.residual...)
			pt.eta, pt.residual = nil, nil
		}
	}
	clear(p.borrowers)
	p.borrowers = append(p.borrowers[:0], kept)
}
