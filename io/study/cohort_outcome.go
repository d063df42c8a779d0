package study

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/words"
)

// options names the columns of the outcome table that a recipe used.
func (r Recipe) options() Options {
	return Options{Response: r.Response, Time: r.Time, Event: r.Event, Offset: r.Offset, Weights: r.Weights, Adjust: r.CovariateNames()}
}

// readOutcomeTable fills in what comes from the outcome table, if there is
// one. It returns the columns that it used.
func (c *Cohort) readOutcomeTable(y *sheet, recipe Recipe, subset string, r *roster) (used []column, err error) {
	c.Outcome.Family = recipe.Family
	if y == nil {
		return nil, nil
	}
	// The outcome and the weights may be absent. Covariates and the offset may not.
	o := recipe.options()
	o.Subset = subset
	has := func(name string) bool { return name != "" && lookup(y.variables(), name) >= 0 }
	if !has(o.Response) && !(has(o.Time) && has(o.Event)) {
		if len(o.Adjust) == 0 && o.Offset == "" && subset == "" && !y.holdsView() {
			return nil, fmt.Errorf("%s has no %s, the model's outcome; it has %s. Rename that column, or leave the file out",
				y.path, recipe.outcomeName(), words.Some(namesOf(y.outcomeVariables())))
		}
		o.Response, o.Time, o.Event, o.Weights = "", "", "", ""
	} else if o.Weights != "" && !has(o.Weights) {
		r.warnf("%s has no %s, so the samples count equally", y.path, o.Weights)
		o.Weights = ""
	}
	columns, err := findColumns(y, o)
	if err != nil {
		return nil, err
	}
	if err := r.keepSubset(columns.subset, subset); err != nil {
		return nil, err
	}
	for _, needed := range (outcomeColumns{offset: columns.offset, covariates: columns.covariates}).all() {
		missing := needed.missing()
		if r.drop("with no "+needed.name, func(s sample) bool { return missing(s.at[outcomeRole]) }); len(r.samples) == 0 {
			return nil, fmt.Errorf("%s: the model needs %s, which is missing for every sample", y.path, needed.name)
		}
	}
	places := r.places(outcomeRole)
	if _, c.Covariates, err = codeCovariates(recipe.Covariates, columns.covariates, places); err != nil {
		return nil, err
	}
	if c.Offset, err = readNumbers(columns.offset, places); err != nil || !columns.response.inUse() {
		return columns.all(), err
	}
	return columns.all(), c.readKnown(columns, recipe, places)
}

func (r Recipe) outcomeName() string {
	if r.Event != "" {
		return r.Time + " and " + r.Event
	}
	return r.Response
}

// readKnown codes the outcomes that are given, as they were for the model.
func (c *Cohort) readKnown(columns outcomeColumns, recipe Recipe, places []int) (err error) {
	c.Known = span(0, len(places))
	for _, needed := range (outcomeColumns{response: columns.response, event: columns.event, weights: columns.weights}).all() {
		missing := needed.missing()
		c.Known = slices.DeleteFunc(c.Known, func(i int) bool { return missing(places[i]) })
	}
	known := make([]int, len(c.Known))
	for k, i := range c.Known {
		if known[k] = places[i]; c.Offset != nil {
			c.Outcome.Offset = append(c.Outcome.Offset, c.Offset[i])
		}
	}
	if c.Weights, err = readWeights(columns.weights, known); err != nil {
		return err
	}
	if !columns.event.inUse() && recipe.Classes[1] != "" {
		c.Outcome.Y, err = recipe.codeClasses(columns.response, known)
		return err
	}
	if c.Outcome.Y, err = columns.response.numbers(known); err != nil {
		return err
	}
	if columns.event.inUse() {
		events, err := recipe.codeClasses(columns.event, known)
		if err != nil {
			return err
		}
		for _, event := range events {
			c.Outcome.Event = append(c.Outcome.Event, event == 1)
		}
	}
	// A few new samples may all be alike, so only a single value's fault counts.
	if fault, ok := errors.AsType[*engine.SampleError](c.Outcome.Check()); ok {
		return columns.response.errorAt(known[fault.Row], errors.New(fault.Reason))
	}
	return nil
}

// codeClasses gives 0 or 1 for each label. One that the model has not seen is an error.
func (r Recipe) codeClasses(c column, places []int) ([]float64, error) {
	labels := append([]string{r.Classes[1], r.Classes[0]}, r.Rest...)
	// A simulated study's files hold 0 and 1, whatever it calls its classes.
	_, numbered := labelNumber(r.Classes[1])
	if len(r.Inputs) == 0 && !numbered && c.isNumeric(places) {
		labels = []string{"1", "0"}
	}
	codes := make([]float64, len(places))
	for i, at := range places {
		text := c.text(at)
		switch k := findLabel(labels, text); {
		case k == 0:
			codes[i] = 1
		case k < 0 && !(r.Classes[0] == onlyEvents && (text == "0" || leaning(text) < 0)):
			return nil, c.errorAt(at, fmt.Errorf("the model has not seen the class %q; it knows %s", text, words.Some(labels)))
		}
	}
	return codes, nil
}
