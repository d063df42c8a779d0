// Generate writes the built-in studies into the current folder.
//
// Hidden factors drive each study. Those that affect the outcome are seen by all the
// views, or by one alone. In a view that sees it, each has one true feature that measures
// it well, and two decoys that measure it poorly. Further factors only make features correlated.
package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"log"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/safefile"
)

func main() {
	for _, d := range designs {
		if err := write(d.name, d.tables()); err != nil {
			log.Fatal(err)
		}
	}
}

func write(folder string, tables map[string][][]string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for name, rows := range tables {
		err := safefile.Write(filepath.Join(folder, name+".csv"), func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) })
		if err != nil {
			return err
		}
	}
	return nil
}

// factor is a hidden quantity with a value for each sample.
type factor struct {
	role     string    // in truth.csv; empty unless it affects the outcome
	effect   float64   // on the outcome's score
	loadings []float64 // of the features that measure it, in each view that sees it
	values   []float64
	class    int // whose score it affects
}

// causes are a study's factors.
type causes struct {
	// shared and own are the effects of those that every view sees, and of those that each has to itself.
	shared, own []float64
	// sharedNuisances counts those that every view sees, but that affect nothing.
	sharedNuisances int
}

var (
	// With mixed causes, a large c trades a view's own true features for ones that the other view can echo.
	mixed = causes{shared: []float64{0.38, -0.35, 0.32, -0.3, 0.28, -0.26, 0.24}, own: []float64{0.27, -0.24, 0.21}, sharedNuisances: 4}
	// With common causes, all that the views agree on matters, so that one can teach another.
	common = causes{shared: []float64{0.55, -0.5, 0.45, -0.4, 0.35}}

	causalLoadings   = []float64{trueLoading, 0.55, 0.4}
	nuisanceLoadings = []float64{0.9, 0.85, 0.8, 0.75, 0.7, 0.65, 0.6, 0.5}
)

const (
	trueLoading  = 0.95
	ownNuisances = 6
	batchLoading = 0.25 // of the factor that touches every feature of a view
)

// tables returns the study's files by name.
func (d design) tables() map[string][][]string {
	random := rand.New(rand.NewPCG(d.seed, 0))
	classes, dealt := max(len(d.classes), 1), 0
	scores := slices.Collect(slices.Chunk(make([]float64, d.samples*classes), classes)) // by sample
	newFactor := func(role string, effect float64, loadings []float64) factor {
		f := factor{role, effect, loadings, normals(random, d.samples), dealt % classes}
		if effect != 0 {
			dealt++
		}
		for i, value := range f.values {
			scores[i][f.class] += effect * value
		}
		return f
	}
	var shared []factor
	for _, effect := range d.causes.shared {
		shared = append(shared, newFactor("shared", effect, causalLoadings))
	}
	for range d.causes.sharedNuisances {
		shared = append(shared, newFactor("", 0, nuisanceLoadings))
	}

	tables := map[string][][]string{"truth": {{"view", "feature", "index", "factor", "direction"}}}
	if d.classes != nil {
		tables["truth"][0] = append(tables["truth"][0], "class")
	}
	for _, v := range engine.EachView(len(d.views)) {
		factors := slices.Clone(shared)
		for _, effect := range d.causes.own {
			factors = append(factors, newFactor("own", effect, causalLoadings))
		}
		for range ownNuisances {
			factors = append(factors, newFactor("", 0, nuisanceLoadings))
		}
		rows, truth := d.measure(random, v, factors)
		tables[d.views[v].name], tables["truth"] = rows, append(tables["truth"], truth...)
	}
	tables["outcome"] = d.sampleRows()
	tables["outcome"][0] = append(tables["outcome"][0], d.columns...)
	for i, eta := range scores {
		tables["outcome"][i+1] = append(tables["outcome"][i+1], d.outcome(random, eta)...)
	}
	d.removeSamples(random, tables)
	return tables
}

// removeSamples leaves no sample missing from more than one table.
func (d design) removeSamples(random *rand.Rand, tables map[string][][]string) {
	order := random.Perm(d.samples)
	for _, name := range slices.Sorted(maps.Keys(d.lacking)) {
		count := d.lacking[name]
		for _, i := range order[:count] {
			tables[name][i+1] = nil
		}
		tables[name], order = slices.DeleteFunc(tables[name], func(row []string) bool { return row == nil }), order[count:]
	}
}

// measure draws one view. Features that no factor claims are noise.
func (d design) measure(random *rand.Rand, v engine.View, factors []factor) (rows, truth [][]string) {
	a := d.views[v]
	type source struct {
		factor
		loading float64
	}
	var sources []source
	for _, f := range factors {
		for _, loading := range f.loadings {
			sources = append(sources, source{f, loading})
		}
	}
	sources = append(sources, make([]source, a.features-len(sources))...)
	random.Shuffle(len(sources), func(j, k int) { sources[j], sources[k] = sources[k], sources[j] })

	rows, batch := d.sampleRows(), normals(random, d.samples)
	for j, name := range a.names(random) {
		f, values := sources[j], normals(random, d.samples)
		loading := math.Copysign(f.loading*(1-a.blur), random.NormFloat64())
		for i, value := range f.values {
			values[i] = loading*value + math.Sqrt(1-loading*loading)*values[i]
		}
		drift, unit := batchLoading*random.NormFloat64(), a.units(random)
		rows[0] = append(rows[0], name)
		for i, value := range values {
			rows[i+1] = append(rows[i+1], unit(value+drift*batch[i]))
		}
		if f.loading == trueLoading {
			row := []string{v.String(), name, strconv.Itoa(j + 1), f.role, decimal(math.Copysign(1, loading*f.effect), 0)}
			if d.classes != nil {
				row = append(row, d.classes[f.class])
			}
			truth = append(truth, row)
		}
	}
	return rows, truth
}

// sampleRows starts a table with its column of sample IDs.
func (d design) sampleRows() [][]string {
	rows := [][]string{{"sample"}}
	for i := range d.samples {
		rows = append(rows, []string{fmt.Sprintf("P%03d", i+1)})
	}
	return rows
}

func normals(random *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}

func decimal(value float64, places int) string { return strconv.FormatFloat(value, 'f', places, 64) }
