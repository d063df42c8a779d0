package table

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func scanOne(text string) (value float64, ok bool) {
	var dst [1]float64
	n, next := scanNumbers(dst[:], append([]byte(text), lineEnd[:]...), 0, len(text), '\n', '.')
	return dst[0], n == 1 && next > len(text)
}

// requireExact fails if the fast parser accepts text and differs from strconv by a bit.
func requireExact(t *testing.T, text string) (accepted bool) {
	got, ok := scanOne(text)
	if want, err := strconv.ParseFloat(text, 64); ok && (err != nil || math.Float64bits(got) != math.Float64bits(want)) {
		t.Fatalf("%q gave %v; want %v (%v)", text, got, want, err)
	}
	return ok
}

func TestScanningIsExact(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads many megabytes")
	}
	random := rand.New(rand.NewPCG(1, 2))
	const trials = 200_000
	accepted := 0
	for k := range trials {
		x := random.NormFloat64() * math.Pow10(random.IntN(100)-50)
		text := strconv.FormatFloat(x, 'e', random.IntN(19), 64)
		if k%2 == 0 {
			text = strconv.FormatFloat(random.NormFloat64()*math.Pow10(random.IntN(8)-3), 'g', 1+random.IntN(18), 64)
		}
		if requireExact(t, text) {
			accepted++
		}
	}
	if accepted < trials*99/100 {
		t.Errorf("only %d of %d numbers took the fast path", accepted, trials)
	}
}

func TestScanningLeavesTheSpellingOfIDs(t *testing.T) {
	for _, text := range []string{"007", "12E3", "1234567890123456789", "1-2", "1.2.3", "", "-"} {
		if value, ok := scanOne(text); ok {
			t.Errorf("%q was taken for %v", text, value)
		}
	}
}

// requireTwinsAgree starts both scanners at every field of a line.
func requireTwinsAgree(t *testing.T, line string, mark byte) {
	line = "9999999999999999999," + line
	text := append([]byte(line), lineEnd[:]...)
	for at := range len(line) {
		if at > 0 && line[at-1] != ',' {
			continue
		}
		var got, want [20]float64
		n, next := scanNumbers(got[:], text, at, len(line), ',', mark)
		wantN, wantNext := scanPortable(want[:], text, at, len(line), ',', mark)
		if n != wantN || next != wantNext || !slices.EqualFunc(got[:], want[:], func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }) {
			t.Fatalf("%q gave %v up to %d; want %v up to %d", line[at:min(at+80, len(line))], got[:n], next, want[:wantN], wantNext)
		}
	}
}

func TestVectorScanningEqualsItsPortableTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var fields []string
	for range 20_000 {
		field := []byte(strconv.FormatFloat(random.NormFloat64()*math.Pow10(random.IntN(20)-4), 'f', random.IntN(18), 64))
		if random.IntN(10) == 0 {
			field[random.IntN(len(field))] = "0-.,e+ /:\xff"[random.IntN(10)]
		}
		fields = append(fields, string(field))
	}
	requireTwinsAgree(t, strings.Join(fields, ","), '.')
}

func TestShortFieldsOfEveryShapeEqualThePortableTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var fields []string
	for length := range 18 {
		for point := range length + 1 {
			for _, first := range "-017" {
				for _, stray := range "90-.e/: \n\xb5" {
					field := []byte(string(first) + strconv.FormatUint(1e18+random.Uint64N(8e18), 10)[1:])[:length]
					if point < length {
						field[point] = '.'
					}
					if length > 0 {
						field[random.IntN(length)] = byte(stray)
					}
					// Plain neighbours put it at each place in a group of four.
					fields = append(fields, "1", "-22.5", "0.333333", string(field))
				}
			}
		}
	}
	line := strings.Join(fields, ",")
	requireTwinsAgree(t, line, '.')
	requireTwinsAgree(t, line, '0')
	requireTwinsAgree(t, strings.ReplaceAll(line, ".", ";"), ';')
}

func FuzzScan(f *testing.F) {
	for _, seed := range []string{"0", "-0.0", "1.", "9.007199254740993e+15", "900719925474099.35", "1.00000000000000011102", "1e+23",
		"9.999999999999999999", "0.000000000000000000000000000001", "1e-080", "1e+", "4.9e-324", "1.9999999999999999e+22"} {
		f.Add(seed)
	}
	f.Add("1,-2.5,0.25,00.1,-,1.,.5,1e-05,9007199254740993,0.9007199254740993,1.2.3,--1,1-,0,-0,123456789012345,1")
	f.Fuzz(func(t *testing.T, text string) {
		requireExact(t, text)
		requireTwinsAgree(t, text, '.')
		requireTwinsAgree(t, text, '0')
	})
}

func BenchmarkScan(b *testing.B) {
	for _, digits := range []int{4, 9, 15, 17} {
		b.Run(strconv.Itoa(digits)+" digits", func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			fields := make([]string, 50_000)
			for k := range fields {
				fields[k] = strconv.FormatFloat(random.NormFloat64(), 'g', digits, 64)
			}
			text := append([]byte(strings.Join(fields, ",")), lineEnd[:]...)
			p := rowParser{dialect: ',', mark: '.', cells: make([]float64, len(fields))}
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if err := p.parse(&chunk{text: text}, record{end: len(text) - slack}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
