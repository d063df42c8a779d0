package engine

import "math"

// MissingByte marks a missing value in the columns of NewByteMatrix.
const MissingByte = math.MinInt8

// NewByteMatrix is NewMatrix for whole numbers from −127 to 127, such as
// genotypes. It gives the same results in a ninth of the memory.
func NewByteMatrix(rows int, columns [][]int8) (*Matrix, error) {
	if err := checkLengths(rows, columns); err != nil {
		return nil, err
	}
	return &Matrix{rows: rows, bytes: columns, scratch: newScratch(rows)}, nil
}

// At returns sample i's value of feature j.
func (m *Matrix) At(i, j int) float64 {
	switch {
	case m.corrected != nil:
		return m.Correction(j, m.corrected.batch[i]).Apply(m.corrected.raw.At(i, j))
	case m.bytes == nil:
		return m.columns[j][i]
	case m.bytes[j][i] == MissingByte:
		return math.NaN()
	}
	return float64(m.bytes[j][i])
}

// WithColumn lends feature j to a function, which must neither change nor keep
// it. Unlike Column it never allocates, so it suits a pass over all the features.
func (m *Matrix) WithColumn(j int, use func(column []float64)) {
	if m.scratch == nil {
		use(m.columns[j])
		return
	}
	column := m.scratch.Get().(*[]float64)
	m.decode(*column, j)
	use(*column)
	m.scratch.Put(column)
}
