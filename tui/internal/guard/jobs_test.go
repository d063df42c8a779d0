package guard

import (
	"cmp"
	"strings"
)

// promise is how closely a later release must repeat a job's output.
type promise string

const (
	sameKeys   promise = "keys"     // JSON keys with their types, and CSV columns
	sameValues promise = "values"   // those, and every value, up to rounding
	sameSteps  promise = "steps"    // those, and the number of iterations
	sameOrLess promise = "solution" // the values, up to the solver's tolerance, unless f is lower
)

// job is a command line, after any others that prepare for it and end in ";".
// It writes its files into "out", and may read the release's models from "saved".
type job struct {
	Name    string  `json:"name"`
	Line    string  `json:"line"`
	Promise promise `json:"promise"`
}

const (
	training = " study/x.csv study/z.csv study/y.csv "
	cohort   = " study/new_x.csv study/new_z.csv study/new_y.csv "
)

// jobs lists what the next record will hold. Old records keep their own lists.
func jobs() (all []job) {
	// add names the job's own files after it, where its line has @.
	add := func(name string, p promise, line string) {
		all = append(all, job{name, strings.Join(strings.Fields(strings.ReplaceAll(line, "@", name)), " "), p})
	}
	reuse := func(model, files, newFiles string) {
		add(model+"-predict", sameValues, "predict saved/"+model+".json"+newFiles+"--json -o out/@.csv")
		add(model+"-reopen", sameSteps, "fit"+files+"--json --start saved/"+model+".json")
	}
	for _, family := range []struct{ name, outcome string }{
		{"linear", "--response level"},
		{"logistic", "--response responded --positive yes"},
		{"poisson", "--response visits --family poisson"},
		{"cox", "--time months --event dead"},
	} {
		for _, variant := range []struct {
			name, flags string
			promise     promise
		}{
			{"plain", "--s1 2 --s2 3", ""},
			{"adjusted", "--s1 3 --s2 2 --adjust age,sex --weights weight --offset exposure --pin x7 --exclude Z:z2 -a 1 -b 2 -c 0.3 --ridge 0.05", ""},
			{"paper", "--s1 3 --s2 2 --solver paper --adjust age --weights weight --offset exposure --pin z5 --scale minmax", sameSteps},
		} {
			name, rest := family.name+"-"+variant.name, training+family.outcome+" "+variant.flags+" --json "
			p := cmp.Or(variant.promise, sameOrLess)
			add(name, p, "fit"+rest+"-o out/@.json --features out/@.csv")
			add(name+"-cv", p, "cv"+rest+"--folds 3 --predictions out/@.csv")
			reuse(name, training, cohort)
		}
		add(family.name+"-tuned", sameKeys, "tune"+training+family.outcome+" --adjust age --folds 3 --repeats 1 --json -o out/@.json --features out/@.csv")
		reuse(family.name+"-tuned", training, cohort)
		add(family.name+"-check", sameKeys, "check"+training+family.outcome+" --json")
		add(family.name+"-compare", sameKeys, "compare"+training+family.outcome+" --s1 2 --s2 2 --folds 2 --json")
		add(family.name+"-simulate", sameValues, "simulate out/@ --n 12 --p1 3 --p2 4 --s1 1 --s2 2 --rho 0.5 --seed 7 --json --family "+family.name)
	}

	const level, responded = training + "--response level --s1 2 --s2 2 --json ", training + "--response responded --s1 2 --s2 2 --json "
	const counts = " study/x.csv study/counts.csv study/y.csv "
	add("unscaled", sameOrLess, "fit"+level+"--scale none --no-intercept --a 1 --b 1 --c 0 --tol 1e-9 --max-iter 500 -o out/@.json")
	reuse("unscaled", training, cohort)
	add("transformed", sameOrLess, "fit"+counts+"--response stage --positive III --s1 2 --s2 2 --x-columns x1..x8 --z-transform logcpm --subset cohort=train --json -o out/@.json")
	reuse("transformed", counts, " study/new_x.csv study/new_counts.csv study/new_y.csv ")
	add("transformed-check", sameKeys, "check"+counts+"--response level --z-transform log2 --subset cohort=train --json")
	add("stability", sameKeys, "fit"+responded+"--stability --features out/@.csv")
	add("one-view", sameValues, "predict saved/logistic-plain.json none study/new_z.csv")
	add("grouped", sameOrLess, "cv"+level+"--group patient --folds 3 --repeats 2 --seed 5 --predictions out/@.csv")
	add("fold-column", sameOrLess, "cv"+level+"--fold-column stage")
	add("holdout", sameOrLess, "cv"+responded+"--holdout cohort=test --predictions out/@.csv")
	add("test-size", sameOrLess, "cv"+responded+"--test-size 10 --repeats 2")
	add("nested", sameKeys, "cv"+responded+"--tune --rule 1se --folds 2 --inner-folds 2 --inner-repeats 1 --predictions out/@.csv")
	add("report", sameKeys, "report"+level+"--folds 2 -o out/@.html --figures out/@ --figure-format svg")
	add("tuned-report", sameKeys, "report"+level+"--tune --folds 2 -c 0.1 -o out/@.html")
	add("table", sameKeys, "simulate mouse --n 294 --p1 163 --p2 215 ; reproduce table5 mouse/x.csv mouse/z.csv mouse/y.csv --repeats 1 --methods paper --json -o out/@")
	add("figure", sameKeys, "reproduce effect-c --repeats 1 --json -o out/@")
	add("built-in", sameKeys, "simulate out/@ --study survival --json")
	return all
}
