package label

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

func FuzzDate(f *testing.F) {
	for _, seed := range []string{"2020-02-29", "31.01.2020 23:59:59", "1/14/2020 6:00 PM", "01JAN2020:10:00:00", "Feb 1, 2020", "20200131", "2020-01-01T18:00:00+01:00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		days, err := Date(text, OrderOf([]string{text}))
		if err != nil {
			return
		}
		written := time.Date(1899, 12, 30, 0, 0, int(math.Round(days*86400)), 0, time.UTC)
		if again, err := Date(written.Format(time.DateTime), UnknownOrder); err != nil || math.Abs(again-days) > 1e-7 || !strings.Contains(text, written.Format("2006")) {
			t.Errorf("%q is day %v, which is %v: %v, %v", text, days, written, again, err)
		}
	})
}

func FuzzCondition(f *testing.F) {
	for _, seed := range []string{"a=b", "age >= 5", "age>65=yes", `sample!="a,b",c`, "x=1,2"} {
		f.Add(seed)
	}
	classes := Classify([]string{"1", "2", "1,2", "b", "a,b", "c"}, nil).Classes
	f.Fuzz(func(t *testing.T, text string) {
		squeeze := func(s string) string { return strings.Join(strings.Fields(s), "") }
		for _, c := range Readings(text) {
			if squeeze(c.Column+string(c.Operator)+c.Values) != squeeze(text) {
				t.Errorf("%q is read as %+v", text, c)
			}
			if chosen, err := c.Choose(classes); err == nil && (len(chosen) == 0 || slices.Min(chosen) < 0) {
				t.Errorf("%q chooses %v", text, chosen)
			}
		}
	})
}
