package kernel

// A tile of 4 × 3 products fills AVX2's 16 registers: 12 sums and 4 loads.
const tileRows, tileCols = 4, 3

// panelValues is how many values of b stay in a core's own cache while a streams past.
const panelValues = 24 << 10

// Gram stores a[i]·b[j] in dst[i*stride+j]. All the columns have one length.
func Gram(dst []float64, stride int, a, b [][]float64) {
	if len(a) == 0 || len(b) == 0 {
		return
	}
	if len(a) == 1 { // a tile would do the work four times over
		for j, column := range b {
			dst[j] = Dot(a[0], column)
		}
		return
	}
	n := len(a[0])
	panel := max(1, panelValues/max(1, n)/tileCols) * tileCols
	for lo := 0; lo < len(b); lo += panel {
		hi := min(lo+panel, len(b))
		for i := 0; i < len(a); i += tileRows {
			for j := lo; j < hi; j += tileCols {
				gramTile(dst[i*stride+j:], stride, a[i:min(i+tileRows, len(a))], b[j:min(j+tileCols, hi)], n)
			}
		}
	}
}

func gramTile(dst []float64, stride int, a, b [][]float64, n int) {
	var tile [tileCols * tileRows]float64
	k := vectorPart(n, lanes)
	if k > 0 {
		// A tile at the edge repeats its last column, so every entry is summed alike.
		var columns [tileRows + tileCols]*float64
		for i := range tileRows {
			columns[i] = &a[min(i, len(a)-1)][:n][0]
		}
		for j := range tileCols {
			columns[tileRows+j] = &b[min(j, len(b)-1)][:n][0]
		}
		gramTileVector(&columns, k, &tile)
	}
	for i, x := range a {
		for j, y := range b {
			sum := tile[j*tileRows+i]
			if k < n {
				sum += dotPortable(x[k:n], y[k:n])
			}
			dst[i*stride+j] = sum
		}
	}
}
