package kernel

import "math"

// Single is a vector in single precision, padded with zeros to whole registers.
// It takes half the time to read. Its values must be of moderate size.
type Single []float32

// NewSingle returns n zeros.
func NewSingle(n int) Single {
	const size = 2 * lanes
	return make(Single, (n+size-1)/size*size)
}

// SingleOf returns a copy of x.
func SingleOf(x []float64) Single {
	s := NewSingle(len(x))
	s.Set(x, 1)
	return s
}

// Set stores scale·x.
func (s Single) Set(x []float64, scale float64) {
	s = s[:len(x)]
	k := vectorPart(len(x), lanes)
	if k > 0 {
		narrowVector(s[:k], x[:k], scale)
	}
	narrowPortable(s[k:], x[k:], scale)
}

func narrowPortable(dst []float32, x []float64, scale float64) {
	for i, value := range x {
		dst[i] = float32(scale * value)
	}
}

// SetProduct stores x·y, entry by entry.
func (s Single) SetProduct(x, y Single) {
	if x, y = x[:len(s)], y[:len(s)]; useVectors {
		multiplySinglesVector(s, x, y)
	} else {
		multiplyPortable(s, x, y)
	}
}

// Combine is AddColumns from a dst of zeros, to about six digits. It overwrites
// s, which is as long as a column. The factors may be of any size.
func (s Single) Combine(dst []float64, columns []Single, factors []float64, stride int) {
	largest := leastScale
	for k := range columns {
		largest = max(largest, math.Abs(factors[k*stride]))
	}
	clear(s)
	for from := 0; from < len(columns); from += group {
		var weights [group]float32
		for j := range min(group, len(columns)-from) {
			weights[j] = float32(factors[(from+j)*stride] / largest)
		}
		if useVectors {
			starts := s.starts(columns[from:])
			addSinglesVector(&s[0], &starts, len(s), &weights)
		} else {
			addSinglesPortable(s, columns[from:], weights)
		}
	}
	for i, sum := range s[:len(dst)] {
		dst[i] = largest * float64(sum)
	}
}

// Dots stores columns[k]·y in dst[k·stride], to about six digits. It overwrites
// s, which is as long as a column. The values of y may be of any size.
// It goes from the last column back, and so starts where Combine ended, in the cache.
func (s Single) Dots(dst []float64, stride int, columns []Single, y []float64) {
	largest := leastScale
	for _, value := range y {
		if value > largest || value < -largest {
			largest = math.Abs(value)
		}
	}
	s.Set(y, 1/largest)
	for from := (len(columns)+group-1)/group*group - group; from >= 0; from -= group {
		var dots [group]float32
		if useVectors {
			starts := s.starts(columns[from:])
			singleDotsVector(&s[0], &starts, len(s), &dots)
		} else {
			dots = singleDotsPortable(s, columns[from:])
		}
		for j := range min(group, len(columns)-from) {
			dst[(from+j)*stride] = largest * float64(dots[j])
		}
	}
}

// leastScale can be divided by, and is below any size that matters.
const leastScale = 1e-300

// starts points to the first four columns, which are as long as s.
func (s Single) starts(columns []Single) [group]*float32 {
	a, b, c, d := firstGroup(columns, len(s))
	return [group]*float32{&a[0], &b[0], &c[0], &d[0]}
}
