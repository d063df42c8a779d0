package kernel

import "math"

// Decay replaces each x with eˣ, to within about one unit in the last place. No x may be above 0.
func Decay(x []float64) {
	k := vectorPart(len(x), lanes)
	if k > 0 {
		decayVector(&x[0], k, &decayTable)
	}
	if useVectors && k < len(x) {
		var rest [lanes]float64
		copy(rest[:], x[k:])
		decayVector(&rest[0], lanes, &decayTable)
		k += copy(x[k:], rest[:])
	}
	for i := k; i < len(x); i++ {
		x[i] = math.Exp(x[i])
	}
}

// decayTable holds the assembly's constants, each in every lane. The assembly
// writes x as k·ln 2 + r, with k whole, and returns 2ᵏ times a Taylor series in r.
// The series ends the table, from its highest power down to the first, whose 1 serves for the constant too.
var decayTable = func() (table [19][lanes]float64) {
	const (
		floor = -746 // where eˣ rounds to 0
		// 2ᵏ is built this many powers too high, so that it is never subnormal.
		headroom = 64
		// Adding this rounds to a whole number, and leaves the exponent of 2ᵏ in the lowest bits.
		shifter = 3<<51 + 1023 + headroom
		ln2High = 0x1.62e42feep-1 // so short that its product with k is exact
	)
	constants := []float64{floor, math.Log2E, shifter, ln2High, math.Ln2 - ln2High, 1.0 / (1 << headroom)}
	for power := len(table) - len(constants); power > 0; power-- {
		constants = append(constants, 1/math.Gamma(float64(power+1)))
	}
	for k, constant := range constants {
		table[k] = [lanes]float64{constant, constant, constant, constant}
	}
	return table
}()
