package reproduce

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/compare"
	"github.com/gpna/gpna/engine/internal/twoview"
)

// PaperRepeats is the number of repetitions behind each printed figure.
const PaperRepeats = 100

// Options choose how much of an experiment to run. The zero value is its quick default.
type Options struct {
	Full    bool // every cell of the paper's grid
	Repeats int
	// Methods are keys of compare.Methods. None means all that suit a table, and
	// the paper's solver for a figure.
	Methods []string
	Seed    uint64
	// Data is the study, for an experiment that needs one.
	Data *engine.Data
}

// Plan is the fits that an experiment is to make.
type Plan struct {
	Experiment
	// Description says what the data are, and how they are divided.
	Description string
	Cells       []Cell
	Methods     []compare.Method
	Skipped     []compare.Skipped // of the methods asked for by name
	Repeats     int
	Seed        uint64
	// GridCells is the size of the paper's whole grid.
	GridCells int

	study source
	data  *engine.Data
}

// Plan checks the options, and that any data are the paper's study.
func (e Experiment) Plan(o Options) (*Plan, error) {
	p := &Plan{Experiment: e, Seed: o.Seed, data: o.Data}
	var err error
	if p.study, err = e.identify(o.Data); err != nil {
		return nil, err
	}
	if p.Repeats = cmp.Or(o.Repeats, p.study.repeats); p.Repeats < 1 {
		return nil, fmt.Errorf("cannot make %d repetitions", p.Repeats)
	}
	keys := o.Methods
	if len(keys) == 0 && e.Layout != Table {
		keys = []string{string(engine.Paper)}
	}
	if p.Methods, p.Skipped, err = compare.Choose(engine.Outcome{Family: e.Family}, keys); err != nil {
		return nil, err
	}
	if len(o.Methods) == 0 {
		p.Skipped = nil
	}
	p.Cells, p.GridCells, p.Description = p.study.quick, len(p.study.cells), p.study.describe()
	if o.Full || p.Cells == nil {
		p.Cells = p.study.cells
	}
	return p, nil
}

// identify tells the paper's studies by their shape, so that its figures are
// never set beside those of other data.
func (e Experiment) identify(data *engine.Data) (source, error) {
	switch {
	case !e.NeedsStudy() && data == nil:
		return e.studies[0], nil
	case !e.NeedsStudy():
		return source{}, fmt.Errorf("%s simulates its own data", e.Name)
	case data == nil:
		return source{}, fmt.Errorf("%s needs the study's data", e.Name)
	case data.Outcome.Family != e.Family:
		return source{}, fmt.Errorf("%s is for a %s outcome, and does not apply to this %s one; "+
			"gpna compare runs the methods on any study", e.Name, e.Family, data.Outcome.Family)
	case data.Covariates != nil || data.Weights != nil || data.Outcome.Offset != nil:
		return source{}, errors.New("the paper uses no covariates, weights or offset; gpna compare takes them")
	}
	if err := twoview.Check(e.Name, data, engine.Settings{}); err != nil {
		return source{}, err
	}
	given := source{samples: data.Samples(), features: [2]int{data.Views[engine.X].Cols(), data.Views[engine.Z].Cols()}}
	var known []string
	for _, s := range e.studies {
		switch {
		case s.samples == given.samples && s.features == given.features:
			return s, nil
		case s.samples == given.samples && s.features == [2]int{given.features[engine.Z], given.features[engine.X]}:
			return source{}, fmt.Errorf("the %s study has %s: give X and Z the other way round", s.name, s.shape())
		}
		known = append(known, fmt.Sprintf("the %s study (%s)", s.name, s.shape()))
	}
	return source{}, fmt.Errorf("%s is of %s, but these files have %s; gpna compare runs the methods on any study",
		e.Name, strings.Join(known, " or "), given.shape())
}

func (s source) shape() string {
	return fmt.Sprintf("%d samples and %d + %d features", s.samples, s.features[engine.X], s.features[engine.Z])
}

func (s source) describe() string {
	if s.name == "" {
		return fmt.Sprintf("%s, simulated, with %d more samples held out", s.shape(), s.test)
	}
	return fmt.Sprintf("the %s study, %s, split at random into %d and %d", s.name, s.shape(), s.samples-s.test, s.test)
}

// Fits is the number of trials in the plan.
func (p *Plan) Fits() int { return p.Repeats * len(p.Cells) * len(p.Methods) }

// Label describes a cell by what the experiment varies.
func (p *Plan) Label(cell Cell) string {
	parts := []string{fmt.Sprintf("s = %d + %d", cell.Size[engine.X], cell.Size[engine.Z])}
	switch {
	case p.Layout == OverB:
		return fmt.Sprintf("b = %g", cell.B)
	case p.Layout == OverC:
		return fmt.Sprintf("c = %g", cell.C)
	case p.Layout == Table && !p.NeedsStudy():
		parts = slices.Insert(parts, 0, fmt.Sprintf("ρ = %g", cell.Rho))
	}
	return strings.Join(parts, ", ")
}

// Stem names the experiment's files, such as "table4" or "table3-alcohol".
func (p *Plan) Stem() string {
	return strings.TrimSuffix(p.Name+"-"+strings.ToLower(p.study.name), "-")
}

// Checksum tells one study's values from another's, whatever files they came
// from. It is "simulated" if there is no study.
func (p *Plan) Checksum() string {
	if p.data == nil {
		return "simulated"
	}
	var sum uint32
	var bytes []byte
	add := func(values []float64) {
		bytes, _ = binary.Append(bytes[:0], binary.LittleEndian, values) // it takes any []float64
		sum = crc32.Update(sum, crc32.IEEETable, bytes)
	}
	add(p.data.Outcome.Y)
	for _, view := range p.data.Views {
		for j := range view.Cols() {
			add(view.Column(j))
		}
	}
	return fmt.Sprintf("crc32:%08x", sum)
}

func (p *Plan) settings(cell Cell) engine.Settings {
	s := engine.Settings{Size: cell.Size, Ridge: engine.Fixed(0), Scale: engine.ScaleNone, NoIntercept: true}
	if p.NeedsStudy() {
		s.Scale = engine.ScaleMinMax
	}
	a, b, c := cell.Weights()
	s.Weight, s.Agreement = [2]engine.Param{engine.Fixed(a), engine.Fixed(b)}, engine.Fixed(c)
	return s
}
