package table

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
)

// slack is the room that scanNumbers needs after a line, to load many bytes at a time.
const slack = 32

// scanPortable is the hot loop of reading text. From text[at], it parses fields
// into dst for as long as they are plain decimal numbers, each ended by sep or
// by end. It returns how many it parsed, and where the next field starts; that
// is end+1 after the last one. Every value is the nearest float64.
//
// text[end] must be a line end, with slack bytes from there on.
func scanPortable(dst []float64, text []byte, at, end int, sep, mark byte) (n, next int) {
	for n < len(dst) && at < end {
		// Signs are a coin toss, so they must not cost a branch.
		var negative uint64
		if text[at] == '-' {
			negative = 1
		}
		first := at + int(negative)
		i := first
		var mantissa uint64
		for ; text[i]-'0' <= 9; i++ {
			mantissa = mantissa*10 + uint64(text[i]-'0')
		}
		// Leading zeros and very long numbers are how IDs are spelt: leave them as text.
		if whole := i - first; whole != 1 && (whole == 0 || whole > 15 || text[first] == '0') {
			break
		}
		exponent := 0
		if text[i] == mark {
			// How many digits follow is as hard to foresee, so take sixteen places at once.
			window := text[i+1:][:16]
			low, high := binary.LittleEndian.Uint64(window)^asciiZeros, binary.LittleEndian.Uint64(window[8:])^asciiZeros
			lowDigits := leadingDigits(low)
			highDigits := leadingDigits(high) & -(lowDigits >> 3)
			digits := lowDigits + highDigits
			if mantissa >= wholeTens[19-digits] {
				break
			}
			mantissa = mantissa*wholeTens[digits] + valueOf(low, lowDigits)*wholeTens[highDigits] + valueOf(high, highDigits)
			for i, exponent = i+1+digits, -digits; text[i]-'0' <= 9 && mantissa < 1e18; i++ {
				mantissa, exponent = mantissa*10+uint64(text[i]-'0'), exponent-1
			}
		}
		if text[i] != sep && i != end {
			power, after := scanExponent(text, i)
			if after == i || text[after] != sep && after != end {
				break
			}
			exponent, i = exponent+power, after
		}
		var value float64
		if mantissa < 1<<53 && uint(-exponent) < uint(len(exactTens)) {
			// Both operands are exact, so the quotient is correctly rounded.
			value = float64(int64(mantissa)) / exactTens[-exponent]
		} else if value = scale(mantissa, exponent); value < 0 {
			break
		}
		dst[n] = math.Float64frombits(math.Float64bits(value) | negative<<63)
		n, at = n+1, i+1
	}
	return n, at
}

// asciiZeros turns eight digits into their values. The first is the word's lowest byte.
const asciiZeros = 0x3030303030303030

// leadingDigits counts a word's bytes before the first that is over 9.
func leadingDigits(word uint64) int {
	return bits.TrailingZeros64((word+0x7676767676767676|word)&0x8080808080808080) >> 3
}

// valueOf joins a word's first digits: in pairs, then in fours, then all.
func valueOf(word uint64, digits int) uint64 {
	word <<= 64 - 8*uint(digits)
	word = (word * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	word = (word * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32
}

// scanExponent reads e or E, a sign and up to three digits. Without them, after is at.
func scanExponent(text []byte, at int) (power, after int) {
	if text[at]|0x20 != 'e' {
		return 0, at
	}
	// Without a sign, 12E3 could be a well or a sample.
	sign := text[at+1]
	if sign != '-' && sign != '+' {
		return 0, at
	}
	first := at + 2
	for after = first; after < first+3 && text[after]-'0' <= 9; after++ {
		power = power*10 + int(text[after]-'0')
	}
	if after == first {
		return 0, at
	}
	if sign == '-' {
		power = -power
	}
	return power, after
}

// scale returns the float64 nearest to mantissa × 10^exponent, or −1 if it
// cannot be sure. It follows Eisel and Lemire: multiply by the leading 64 bits
// of the power, and give up if the bits left out could change the rounding.
func scale(mantissa uint64, exponent int) float64 {
	if mantissa == 0 {
		return 0
	}
	if exponent < -widestTen || exponent > widestTen {
		return -1
	}
	ten := &roughTens[exponent+widestTen]
	zeros := bits.LeadingZeros64(mantissa)
	product, _ := bits.Mul64(mantissa<<zeros, ten.leading)
	// The true product is in [product, product+2), and has 63 or 64 bits.
	extra := 10 + uint(product>>63)
	half := uint64(1) << (extra - 1)
	if rest := product & (2*half - 1); rest-(half-1) <= 1 {
		return -1
	}
	rounded := (product>>(extra-1) + 1) >> 1
	// Adding lets the leading bit, and any carry from rounding, raise the exponent.
	power := ten.power - zeros + 64 + int(extra) + 52
	return math.Float64frombits(uint64(power+1022)<<52 + rounded)
}

// widestTen keeps every scanned number below the engine's largest magnitude.
const widestTen = 80

// roughTen is a power of ten as leading × 2^power, rounded down.
type roughTen struct {
	leading uint64
	power   int
}

var wholeTens, exactTens, roughTens = powersOfTen()

func powersOfTen() (whole [20]uint64, exact [23]float64, rough [2*widestTen + 1]roughTen) {
	for k := range whole {
		whole[k] = uint64(math.Pow10(k))
	}
	for k := range exact {
		exact[k] = math.Pow10(k)
	}
	const shift = 512 // leaves 10^−widestTen more than 64 bits
	ten, numerator := big.NewInt(10), new(big.Int).Lsh(big.NewInt(1), shift)
	denominator := new(big.Int).Exp(ten, big.NewInt(widestTen), nil)
	for k := range rough {
		value := new(big.Int).Quo(numerator, denominator)
		dropped := value.BitLen() - 64
		rough[k] = roughTen{value.Rsh(value, uint(dropped)).Uint64(), dropped - shift}
		numerator.Mul(numerator, ten)
	}
	return whole, exact, rough
}
