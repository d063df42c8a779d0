package model

import "github.com/gpna/gpna/engine"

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
