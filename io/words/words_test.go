package words

import (
	"strings"
	"testing"
)

func TestCountsAndLists(t *testing.T) {
	for want, got := range map[string]string{
		"1 sample":          Count(1, "sample"),
		"0 samples":         Count(0, "sample"),
		"1,234,567 samples": Count(1234567, "sample"),
		"a, b, c":           UpTo(2, strings.Fields("a b c")),
		"a, b and 2 more":   UpTo(2, strings.Fields("a b c d")),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
