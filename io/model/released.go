package model

import (
	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/study"
)

// Options is what New records besides its study and fit.
type Options struct {
	Seed uint64
	// Blend takes the place of the fit's own, unless it is nil.
	Blend *engine.Blend
}

// New records a fit with no procedure, in the oldest format that can hold it, which earlier
// releases can read. Prefer [Of], whose models can be validated as they were made.
func New(st *study.Study, fit *engine.Fit, o Options) *Model {
	if o.Blend != nil {
		fit = fit.WithBlend(*o.Blend)
	}
	f := saveFit(st, fit, o.Seed)
	f.chooseVersion()
	return &Model{f}
}

// Features names the selected features of X and Z.
//
// Deprecated: use Views, which serves any number of views.
func (m *Model) Features() (names [2][]string) {
	for v, view := range m.Views()[:min(len(m.file.Views), 2)] {
		names[v] = view.Features
	}
	return names
}

// Has tells which of X and Z a sample's prediction rests on.
//
// Deprecated: use Used, which serves any number of views.
func (p *Predictions) Has(row int) (has [2]bool) {
	for _, v := range p.Used(row) {
		if v <= engine.Z {
			has[v] = true
		}
	}
	return has
}
