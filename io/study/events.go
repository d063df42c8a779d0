package study

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// onlyEvents labels class 0 where no time was censored.
const onlyEvents = "censored"

// survivorName is a column in which 1 probably means that there was no event.
var survivorName = regexp.MustCompile(`(?i)^(is.?)?(cens|censor|censored|cnsr|alive|survived)$`)

// codeEvents reads 0/1, 1/2, logicals and evident labels. A wrong guess would
// turn every hazard ratio over, so anything else needs --positive.
func (s *Study) codeEvents(c column, r *roster) error {
	places := r.places(outcomeRole)
	classes, of := c.classes(places)
	given := s.Options.Positive
	if c.isNumeric(places) {
		if _, err := c.numbers(places); err != nil {
			return err
		}
	}
	var keys []string
	for _, class := range classes {
		keys = append(keys, classKey(class.label))
	}
	slices.Sort(keys)
	coding := strings.Join(keys, "/")
	_, numeric := labelNumber(keys[0])
	known := slices.Contains([]string{"0/1", "1/2", "-1/1", "1"}, coding)
	positive, evident := 0, known || leaning(keys[0]) > 0
	var err error
	switch {
	case given == "" && len(classes) == 1 && (coding == "0" || leaning(keys[0]) < 0):
		return fmt.Errorf("%s: there are no events, since %s is %s for every sample", c.sheet.path, c.name, classes[0].label)
	case given != "" || len(classes) == 2:
		if positive, evident, err = choosePositive(c, classes, given); err != nil {
			return err
		}
	}
	if given == "" && (!evident || len(classes) > 2 || numeric && !known) {
		return fmt.Errorf("%s: %s has %s, so it is not clear which is the event; name it with --positive, and the rest count as censored",
			c.sheet.path, c.name, tally(classes))
	}
	s.Data.Outcome.Event = make([]bool, len(of))
	for i, k := range of {
		s.Data.Outcome.Event[i] = k == positive
	}
	s.nameClasses(classes, positive)
	// Such labels as 1, yes and TRUE take their meaning from the column's name.
	flagged := (numeric || len(s.Classes[1]) <= len("true")) && leaning(s.Classes[1]) >= 0
	if given == "" && len(classes) == 2 && flagged && survivorName.MatchString(c.name) {
		r.warnf("%s = %s counts as the event, though the name suggests the opposite; if so, give --positive %s", c.name, s.Classes[1], s.Classes[0])
	}
	return nil
}
