package study

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"testing"
)

func BenchmarkLoad(b *testing.B) {
	const samples, features = 200, 20_000
	random := rand.New(rand.NewPCG(1, 2))
	matrix := func(rowName string, rows int, columnName string, cols int) string {
		text := []byte("name")
		for j := range cols {
			text = fmt.Append(text, ",", columnName, j)
		}
		for i := range rows {
			text = fmt.Append(text, "\n", rowName, i)
			for range cols {
				text = strconv.AppendFloat(append(text, ','), random.NormFloat64(), 'g', 9, 64)
			}
		}
		return string(text)
	}
	small := matrix("s", samples, "y", 1)
	for orientation, x := range map[Orientation]string{SamplesInRows: matrix("s", samples, "f", features), SamplesInColumns: matrix("f", features, "s", samples)} {
		b.Run(string(orientation), func(b *testing.B) {
			o := withFiles(b, Options{}, x, matrix("s", samples, "g", 1), small)
			b.SetBytes(int64(len(x)))
			for b.Loop() {
				if _, err := Load(b.Context(), o); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
