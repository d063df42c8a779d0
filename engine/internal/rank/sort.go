package rank

import (
	"cmp"
	"math"
	"slices"
)

// Sort orders rows by ascending value, with NaN first. Equal values keep their order.
// On long lists it takes linear time, unless many unequal values share their first six digits.
func Sort(rows []int, values []float64) {
	const short = 200
	compare := func(i, j int) int { return cmp.Compare(values[i], values[j]) }
	if len(rows) < short || len(values) > math.MaxInt32 {
		slices.SortStableFunc(rows, compare)
		return
	}
	if slices.IsSortedFunc(rows, compare) {
		return
	}
	keys := make([]uint64, len(rows))
	for k, i := range rows {
		keys[k] = orderedBits(values[i])&^math.MaxUint32 | uint64(i)
	}
	keys = sortUpperHalves(keys)
	for k, key := range keys {
		rows[k] = int(uint32(key))
	}
	for from, to := 0, 1; from < len(keys); from, to = to, to+1 {
		for to < len(keys) && keys[to]>>32 == keys[from]>>32 {
			to++
		}
		if to-from > 1 {
			slices.SortStableFunc(rows[from:to], compare)
		}
	}
}

// orderedBits maps numbers to integers that compare as cmp.Compare has them.
func orderedBits(x float64) uint64 {
	if math.IsNaN(x) {
		return 0
	}
	bits := math.Float64bits(x + 0) // −0 becomes 0
	return bits ^ (uint64(int64(bits)>>63) | 1<<63)
}

// sortUpperHalves is a stable radix sort on the upper 32 bits. It overwrites keys.
func sortUpperHalves(keys []uint64) []uint64 {
	const bits, digits = 11, 1 << 11
	sorted := make([]uint64, len(keys))
	for shift := 32; shift < 64; shift += bits {
		var next [digits]int32
		for _, key := range keys {
			next[key>>shift%digits]++
		}
		var start int32
		for digit, count := range next {
			next[digit], start = start, start+count
		}
		for _, key := range keys {
			digit := key >> shift % digits
			sorted[next[digit]] = key
			next[digit]++
		}
		keys, sorted = sorted, keys
	}
	return keys
}

// LatestFirst returns some rows by falling time, and at one time with the events last. That is the order of a Cox loss's risk sets.
func LatestFirst(rows []int, times []float64, events []bool) []int {
	order, key := make([]int, 0, len(rows)), make([]float64, len(times))
	for _, event := range [...]bool{false, true} {
		for _, i := range rows {
			if events[i] == event {
				order, key[i] = append(order, i), -times[i]
			}
		}
	}
	Sort(order, key)
	return order
}
