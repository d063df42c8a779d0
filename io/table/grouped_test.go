package table

import (
	"regexp"
	"testing"
)

func TestThousandsAreGroupedByThree(t *testing.T) {
	grammar := regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([,' ]\d{3})+(\.\d*)?$`)
	pieces := []string{"", "0", "1", "25", "500", ",", ".", "'", " ", "-", ",000"}
	var extend func(text string, more int)
	extend = func(text string, more int) {
		if got, want := isGrouped(text, ',', '.'), grammar.MatchString(text); got != want {
			t.Fatalf("%q: got %v, want %v", text, got, want)
		}
		for k := 0; more > 0 && k < len(pieces); k++ {
			extend(text+pieces[k], more-1)
		}
	}
	extend("", 5)
}
