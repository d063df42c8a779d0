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

// jobList is the jobs of a record, in the order in which they are first run.
type jobList []job

// add names the job's own files after it, where its line has @.
func (l *jobList) add(name string, p promise, line string) {
	*l = append(*l, job{name, strings.Join(strings.Fields(strings.ReplaceAll(line, "@", name)), " "), p})
}

// reuse predicts with the model that a job saved, and reopens it.
func (l *jobList) reuse(model, files, newFiles string) {
	l.add(model+"-predict", sameValues, "predict saved/"+model+".json"+newFiles+"--json -o out/@.csv")
	l.add(model+"-reopen", sameSteps, "fit"+files+"--json --start saved/"+model+".json")
}

// jobs lists what the next record will hold. Old records keep their own lists.
func jobs() (all jobList) {
	all.addTwoViews()
	all.addOtherViews()
	all.addChoices()
	all.addClinical()
	return all
}

func (l *jobList) addTwoViews() {
	add, reuse := l.add, l.reuse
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
}

// addOtherViews covers other numbers of views and classes, the joint term and incomplete samples.
func (l *jobList) addOtherViews() {
	const three, newThree = " study/x.csv study/z.csv study/counts.csv study/y.csv ", " study/new_x.csv study/new_z.csv study/new_counts.csv study/new_y.csv "
	for _, c := range []struct{ name, files, newFiles, flags string }{
		{"three-views", three, newThree, "--response level --sizes 2,2,1 --view-weights 1,2,1 --transform 3=log2 --columns 1=x1..x8 --id 2=id --samples 2=rows"},
		{"single-view", " study/x.csv study/y.csv ", " study/new_x.csv study/new_y.csv ", "--response responded --sizes 3"},
		{"left-out", three, newThree, "--response level --sizes 2,0,2 --transform counts=log2"},
		{"joint", training, cohort, "--response responded --sizes 2 --joint 0.5 -c 0.1"},
		{"classes", training, cohort, "--response stage --family multinomial --sizes 1 --ridge 0.1"},
		{"incomplete", training, cohort, "--response level --sizes 2 --incomplete keep"},
		{"strata", training, cohort, "--time months --event dead --strata sex --sizes 2"},
	} {
		l.add(c.name, sameOrLess, "fit"+c.files+c.flags+" --json -o out/@.json --features out/@.csv")
		l.add(c.name+"-cv", sameOrLess, "cv"+c.files+c.flags+" --json --folds 3 --predictions out/@.csv")
		l.reuse(c.name, c.files, c.newFiles)
	}
	l.add("three-views-check", sameKeys, "check"+three+"--response stage --family multinomial --incomplete keep --json")
	l.add("confusion", sameOrLess, "cv"+training+"--response stage --family multinomial --sizes 1 --ridge 0.1 --folds 3 --json --confusion out/@.counts.csv --roc out/@.roc.csv")
	l.add("predicted-confusion", sameValues, "predict saved/classes.json"+training+"--json --confusion out/@.counts.csv --roc out/@.roc.csv")
	l.add("views-simulate", sameValues, "simulate out/@ --n 12 --views 3 --p 3,4,2 --sizes 1 --classes 3 --absent 0.2 --unlabelled 0.1 --seed 7 --json")
	l.add("subtypes", sameKeys, "simulate out/@ --study subtypes --json")
}

// addChoices covers each goal of tuning, and the signals. Their methods may improve, so they keep only their keys.
func (l *jobList) addChoices() {
	const rest = training + "--response responded --group patient --json "
	for _, c := range []struct{ name, command, nested string }{
		{"suggested", "fit --suggest", "--suggest"},
		{"panel", "tune --max-features 3", "--tune --max-features 3"},
		{"average", "tune --average", "--tune --average"},
	} {
		l.add(c.name, sameKeys, c.command+rest+"--folds 3 --stability -o out/@.json --features out/@.csv")
		l.add(c.name+"-cv", sameKeys, "cv "+c.nested+rest+"--folds 2 --inner-folds 2 --inner-repeats 1")
		l.add(c.name+"-cv-start", sameKeys, "cv"+rest+"--folds 2 --no-added-value --start saved/"+c.name+".json")
		l.reuse(c.name, training, cohort)
	}
	l.add("suggested-report", sameKeys, "report --suggest"+rest+"--folds 2 --fdr 0.2 --threshold 0.3 -o out/@.html")
	l.add("signals", sameKeys, "signals"+training+"--response level --group patient --fdr 0.2 --effort 1 --pin x7 --exclude z2 --json -o out/@.csv")
	l.add("class-signals", sameKeys, "signals"+training+"--response stage --family multinomial --json -o out/@.csv")
}

// addClinical covers chances of survival, thresholds and intervals.
func (l *jobList) addClinical() {
	l.add("survival-at", sameValues, "predict saved/cox-adjusted.json"+training+"--at 3,12 --json -o out/@.csv")
	l.add("strata-at", sameValues, "predict saved/strata.json"+cohort+"--at 3,12 --json -o out/@.csv")
	l.add("threshold", sameValues, "predict saved/logistic-plain.json"+training+"--threshold 0.3 --group patient --json -o out/@.csv")
	l.add("cv-at", sameOrLess, "cv"+training+"--time months --event dead --sizes 2 --folds 3 --at 3,12 --json")
	l.add("cv-threshold", sameOrLess, "cv"+training+"--response responded --sizes 2 --folds 3 --threshold 0.3 --no-added-value --json")
}
