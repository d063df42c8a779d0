package kernel

import "math"

func dotPortable(x, y []float64) float64 {
	// Four sums let the processor overlap the additions.
	var a, b, c, d float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		a += x[0] * y[0]
		b += x[1] * y[1]
		c += x[2] * y[2]
		d += x[3] * y[3]
	}
	for i, value := range x {
		a += value * y[i]
	}
	return (a + b) + (c + d)
}

func centeredDotPortable(x []float64, mean float64, r []float64) (sum float64) {
	for i, value := range x {
		if !math.IsNaN(value) {
			sum += (value - mean) * r[i]
		}
	}
	return sum
}

func axpyPortable(dst []float64, alpha float64, x []float64) {
	for i, value := range x {
		dst[i] += alpha * value
	}
}

func addPairPortable(dst []float64, alpha float64, x []float64, beta float64, y []float64) {
	for i, value := range x {
		dst[i] = dst[i] + alpha*value + beta*y[i]
	}
}

// firstGroup returns the first four columns, cut to n values. If they run out, it repeats the last.
func firstGroup(columns []Single, n int) (a, b, c, d Single) {
	last := len(columns) - 1
	return columns[0][:n], columns[min(1, last)][:n], columns[min(2, last)][:n], columns[min(3, last)][:n]
}

func addSinglesPortable(dst Single, columns []Single, factors [group]float32) {
	a, b, c, d := firstGroup(columns, len(dst))
	for i := range dst {
		dst[i] += (factors[0]*a[i] + factors[1]*b[i]) + (factors[2]*c[i] + factors[3]*d[i])
	}
}

func singleDotsPortable(y Single, columns []Single) [group]float32 {
	a, b, c, d := firstGroup(columns, len(y))
	var ofA, ofB, ofC, ofD float32
	for i, value := range y {
		ofA, ofB, ofC, ofD = ofA+a[i]*value, ofB+b[i]*value, ofC+c[i]*value, ofD+d[i]*value
	}
	return [group]float32{ofA, ofB, ofC, ofD}
}

func summarisePortable(s *Sums, x []float64, shift float64, weights []float64) {
	for i, value := range x {
		d, w := value-shift, weights[i]
		if math.IsNaN(d) || w <= 0 {
			continue
		}
		s.Weight += w
		s.Sum += w * d
		s.Squares += w * d * d
		if d < s.Low {
			s.Low = d
		}
		if d > s.High {
			s.High = d
		}
	}
}

func quantisePortable(dst []int8, x []float64, centre, scale float64) (squaredError float64, missing int) {
	for i, value := range x {
		exact := (value - centre) * scale
		if math.IsNaN(exact) {
			exact = 0
			missing++
		}
		rounded := math.RoundToEven(exact)
		dst[i] = int8(int32(rounded))
		squaredError += (exact - rounded) * (exact - rounded)
	}
	return squaredError, missing
}

func byteDotsPortable(dst []float64, matrix []int8, r []int16) {
	for j := range dst {
		var sum int64
		for i, b := range matrix[j*len(r):][:len(r)] {
			sum += int64(b) * int64(r[i])
		}
		dst[j] = float64(sum)
	}
}

func addProductPortable(dst []float64, keep, alpha float64, x, y []float64) {
	for i := range dst {
		dst[i] = keep*dst[i] + alpha*x[i]*y[i]
	}
}

func skipPortable(top, bottom, load []float64, pull, spread, bar float64) int {
	for i, u := range load {
		if g := top[i] - pull*u; g*g > bar*(bottom[i]+spread*u*u) {
			return i
		}
	}
	return len(load)
}
