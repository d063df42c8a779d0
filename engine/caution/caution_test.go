package caution

import (
	"slices"
	"testing"
)

type repeated string

func (r repeated) String() string { return "samples repeat by " + string(r) }
func (r repeated) Remedy() Remedy { return Remedy{Action: Group, Names: []string{string(r)}} }

func TestCautionsKeepTheirRemediesUntilPrinted(t *testing.T) {
	list := append(Of([]repeated{"patient"}), Text("few events"))
	if got := list.Words(); !slices.Equal(got, []string{"samples repeat by patient", "few events"}) {
		t.Errorf("words are %q", got)
	}
	if remedy, ok := RemedyOf(list[0]); !ok || remedy.Action != Group || remedy.Names[0] != "patient" {
		t.Errorf("remedy is %+v, %v", remedy, ok)
	}
	if _, ok := RemedyOf(list[1]); ok {
		t.Error("plain text has a remedy")
	}
}
