package main

import (
	"bufio"
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/gpna/gpna/engine"
)

// writeStudy saves a workload as CSV with 6 significant digits, and returns the paths of X, Z and the outcome.
func (b *bench) writeStudy(w workload, samplesInColumns bool) ([]string, error) {
	data, err := b.generate(w)
	if err != nil {
		return nil, err
	}
	outcome, err := engine.NewMatrix(w.Samples, [][]float64{data.Outcome.Y})
	if err != nil {
		return nil, err
	}
	var paths []string
	for k, m := range []*engine.Matrix{data.Views[engine.X], data.Views[engine.Z], outcome} {
		name := "xzy"[k : k+1]
		paths = append(paths, filepath.Join(b.scratch, name+".csv"))
		if err := writeFile(paths[k], func(out *bufio.Writer) { writeCSV(out, m, name, samplesInColumns && m != outcome) }); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

func writeCSV(out *bufio.Writer, m *engine.Matrix, prefix string, transposed bool) {
	rows, columns, rowPrefix, columnPrefix := m.Rows(), m.Cols(), "sample", prefix
	at := func(row, column int) float64 { return m.Column(column)[row] }
	if transposed {
		rows, columns, rowPrefix, columnPrefix = columns, rows, columnPrefix, rowPrefix
		at = func(row, column int) float64 { return m.Column(row)[column] }
	}
	out.WriteString("id")
	for column := range columns {
		fmt.Fprintf(out, ",%s%d", columnPrefix, column+1)
	}
	for row := range rows {
		fmt.Fprintf(out, "\n%s%d", rowPrefix, row+1)
		for column := range columns {
			out.Write(strconv.AppendFloat(append(out.AvailableBuffer(), ','), at(row, column), 'g', 6, 64))
		}
	}
	out.WriteByte('\n')
}
