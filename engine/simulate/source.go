package simulate

import "math/rand/v2"

// source is a seed that splits into independent ones, so that each column has
// its own stream whichever core draws it.
type source uint64

const (
	truthPart = iota
	trainingPart
	testPart
	sequencePart
	noisePart
	outcomePart
	furtherNoisePart
	incompletePart
)

func (s source) part(k int) source { return source(mix(mix(uint64(s)) + uint64(k))) }

func (s source) random() *rand.Rand { return rand.New(rand.NewPCG(uint64(s), mix(uint64(s)))) }

// mix is the output function of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
