package reproduce

import (
	_ "embed"
	"encoding/csv"
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/gpna/gpna/engine"
)

// Printed is the paper's figures for one method in one cell. NaN is a figure
// that it does not give.
type Printed struct {
	Error, CCV, Seconds float64 // of training; Error is its CER or MSE
	TestError, TestCCV  float64
}

//go:embed printed.csv
var printedCSV string

// printedRows maps the first six fields of each line, as written, to the rest.
var printedRows = sync.OnceValue(func() map[string]Printed {
	const keyFields = 6
	reader := csv.NewReader(strings.NewReader(printedCSV))
	reader.Comment = '#'
	records, err := reader.ReadAll()
	if err != nil {
		panic(err)
	}
	rows := map[string]Printed{}
	for _, record := range records {
		figure := func(k int) float64 {
			if value, err := strconv.ParseFloat(record[keyFields+k], 64); err == nil {
				return value
			}
			return math.NaN()
		}
		rows[strings.ToLower(strings.Join(record[:keyFields], ","))] = Printed{figure(0), figure(1), figure(2), figure(3), figure(4)}
	}
	return rows
})

// printed looks up a method by its key.
func (p *Plan) printed(cell Cell, method string) Printed {
	if method == string(engine.Paper) {
		method = "gpna"
	}
	for _, size := range [][2]int{cell.Size, {}} {
		key := fmt.Sprintf("%s,%s,%g,%d,%d,%s", p.Name, p.study.name, cell.Rho, size[engine.X], size[engine.Z], method)
		if row, ok := printedRows()[strings.ToLower(key)]; ok {
			return row
		}
	}
	none := math.NaN()
	return Printed{none, none, none, none, none}
}
