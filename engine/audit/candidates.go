package audit

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/gpna/gpna/engine/internal/kernel"
	"github.com/gpna/gpna/engine/internal/parallel"
)

// signature is the side of a sample on each of 256 random planes. Two samples
// at an angle θ differ in a share θ/π of the bits.
type signature [4]uint64

const (
	signatureBits = 256
	planeFeatures = 9  // each plane cuts through this many features
	sortings      = 16 // by different bits of the signature
	window        = 4  // how many neighbours in a sorting are compared
	// Replicates at the limit of nearness differ in about a fifth of their bits.
	mostDiffering = signatureBits / 4
)

func (s *signature) differing(t *signature) (count int) {
	for w := range s {
		count += bits.OnesCount64(s[w] ^ t[w])
	}
	return count
}

// from returns 64 bits that start at the given one, and wrap round.
func (s *signature) from(bit int) uint64 {
	word, shift := bit/64, bit%64
	return s[word]<<shift | s[(word+1)%len(s)]>>(64-shift)
}

func (s space) signatures(n int) []signature {
	const block = 512 // of samples, whose ranks stay in the cache
	random := rand.New(rand.NewPCG(1, uint64(len(s))))
	var features [signatureBits][planeFeatures]int
	var slopes [signatureBits][planeFeatures]float64
	for b := range signatureBits {
		for k := range planeFeatures {
			features[b][k], slopes[b][k] = random.IntN(len(s)), random.NormFloat64()
		}
	}
	signatures := make([]signature, n)
	parallel.Each((n+block-1)/block, block*signatureBits*planeFeatures, func(part int) {
		lo, hi := part*block, min((part+1)*block, n)
		height, columns := make([]float64, hi-lo), make([][]float64, planeFeatures)
		for b := range signatureBits {
			for k, j := range features[b] {
				columns[k] = s[j].ranks[lo:hi]
			}
			clear(height)
			kernel.AddColumns(height, columns, slopes[b][:], 1)
			for i, h := range height {
				signatures[lo+i][b/64] |= math.Float64bits(h) >> 63 << (b % 64)
			}
		}
	})
	return signatures
}

// candidates gives each sample the earlier one that is most like it, or −1 if
// none is near. It compares neighbours in several sortings of the signatures,
// and so takes O(n log n) time.
func (s space) candidates(n int) []int {
	signatures := s.signatures(n)
	partner, least := slices.Repeat([]int{-1}, n), slices.Repeat([]int{mostDiffering}, n)
	rowMask := uint64(1)<<bits.Len(uint(n)) - 1
	keys := make([]uint64, n)
	for sorting := range sortings {
		for i := range keys {
			keys[i] = signatures[i].from(sorting*signatureBits/sortings)&^rowMask | uint64(i)
		}
		slices.Sort(keys)
		for k, key := range keys {
			for _, other := range keys[max(k-window, 0):k] {
				earlier, later := int(min(key&rowMask, other&rowMask)), int(max(key&rowMask, other&rowMask))
				if count := signatures[earlier].differing(&signatures[later]); count < least[later] {
					partner[later], least[later] = earlier, count
				}
			}
		}
	}
	return partner
}
