package guard

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"
)

// writeStudy simulates the files that the jobs read. It has so few features
// that each fit is the best of its size, which a better solver finds too.
func writeStudy(folder, prefix string, samples int, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 0))
	var x, z, counts, y strings.Builder
	x.WriteString("id,x1,x2,x3,x4,x5,x6,x7,x8,x9\n")
	z.WriteString("id,z1,z2,z3,z4,z5,z6,z7\n")
	counts.WriteString("id,g1,g2,g3,g4,g5\n")
	y.WriteString("id,level,responded,visits,months,dead,stage,age,sex,weight,exposure,cohort,patient\n")
	count := func(logMean float64) float64 { return distuv.Poisson{Lambda: math.Exp(logMean), Src: random}.Rand() }
	for i := range samples {
		id := fmt.Sprintf("%ss%d", prefix, i+1)
		factors := []float64{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}
		// The first features of each view measure the factors.
		measure := func(features int, format func(value float64, j int) string) string {
			cells := []string{id}
			for j := range features {
				value := random.NormFloat64()
				if j < len(factors) {
					value = factors[j] + value/2
				}
				cells = append(cells, format(value, j))
			}
			return strings.Join(cells, ",") + "\n"
		}
		x.WriteString(measure(9, func(value float64, j int) string {
			if j == 0 && i%25 == 2 {
				return "NA"
			}
			return fmt.Sprintf("%.2f", 5+value*float64(j+1))
		}))
		if i != 3 { // one sample lacks Z
			z.WriteString(measure(7, func(value float64, _ int) string { return fmt.Sprintf("%.2f", value) }))
		}
		counts.WriteString(measure(5, func(value float64, _ int) string { return fmt.Sprint(count(4 + value/2)) }))

		score := factors[0] - 0.8*factors[1] + 0.5*factors[2]
		responded := "no"
		if random.Float64() < 1/(1+math.Exp(-2*score)) {
			responded = "yes"
		}
		fmt.Fprintf(&y, "%s,%.2f,%s,%g,%g,%d,%s,%d,%s,%.1f,%.2f,%s,p%d\n", id,
			10+score+random.NormFloat64()/2, responded, count(1+score/2),
			math.Ceil(12*random.ExpFloat64()/math.Exp(score)), min(random.IntN(4), 1), // whole months, so there are ties
			[]string{"I", "II", "III"}[i%3], 40+random.IntN(40), []string{"f", "m"}[random.IntN(2)],
			0.5+random.Float64(), random.NormFloat64()/5, []string{"train", "train", "train", "test"}[i%4], i/2)
	}
	must(0, os.MkdirAll(folder, 0o777))
	for name, content := range map[string]string{"x": x.String(), "z": z.String(), "counts": counts.String(), "y": y.String()} {
		must(0, os.WriteFile(filepath.Join(folder, prefix+name+".csv"), []byte(content), 0o666))
	}
}
