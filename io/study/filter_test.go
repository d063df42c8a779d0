package study

import (
	"fmt"
	"strings"
	"testing"
)

func TestSubsetsAndRepeats(t *testing.T) {
	const (
		arms    = "id,y,arm,dose,site / s1,0,\"a, b\",1,u / s2,1,A,0,u / s3,1,b,1.2,u / s4,0,c,2,v"
		visits  = "id,y,visit / s1,1,late / s1,0,first / s2,1,first / s3,1,first / s3,0,late / s4,0,first / s4,1,late / s2,1,late"
		visitsX = "id,visit,a,b / s1,first,1.5,2 / s2,late,0,0 / s2,first,2.5,1 / s3,first,3.5,7 / s4,first,4.5,3 / s1,late,0,0"
	)
	subset := func(first string, more ...string) Options {
		return Options{Response: "y", Subset: first, MoreSubsets: more}
	}
	for _, c := range []scenario{
		{name: "a list", y: arms, o: subset("arm=a,C"), want: "[s2 s4]"},
		{name: "a value with a comma, in a list", y: arms, o: subset("arm=b,a, b"), want: "[s1 s3]"},
		{name: "the same in quotes", y: arms, o: subset(`arm="a, b",a`), want: "[s1 s2]"},
		{name: "alone, it is no list", y: arms, o: subset("arm=a, b"), fault: "only sample s1"},
		{name: "1,0 is not the number 1", y: arms, o: subset("dose=1,0"), want: "[s1 s2]"},
		{name: "1,2 could be 1.2", y: arms, o: subset("dose=1,2"), fault: "one number or a list"},
		{name: "a slip in a list", y: arms, o: subset("arm=a,d"), fault: `no sample has arm = "d"`},
		{name: "two conditions", y: arms, o: subset("site=u", "dose=0,1,2"), want: "[s1 s2]"},
		{name: "two that exclude each other", y: arms, o: subset("site=u", "site=v"), fault: "COLUMN=A,B"},
	} {
		c.run(t, func(s *Study) string { return fmt.Sprint(s.Samples) })
	}
	for _, c := range []scenario{
		{name: "a row for each visit", y: visits, o: subset("visit=first")},
		{name: "in a view too", x: visitsX, y: visits, o: subset("visit=first"), warning: "left out visit"},
		{name: "in one wide table", x: "id,a,b,g,y,visit / s1,0,0,0,1,2 / s1,1.5,2,10,0,1 / s2,2.5,1,20,1,1 / s3,3.5,7,30,1,1 / s4,4.5,3,40,0,1", z: "=x", y: "=x",
			o: Options{Views: picking("a,b", "g").Views, Subset: "visit=1"}},
		{name: "visits that all remain", y: visits, o: subset("visit=first,late"), fault: "y lists sample s1 twice, with y as 1 (line 2"},
		{name: "a view's that all remain", x: visitsX + " / s3,first,1,1", y: visits, o: subset("visit=first"), fault: "x lists sample s3 twice"},
		{name: "control wells", x: plainX + " / POOL,1,1 / POOL,2,2", z: plainZ + " / POOL,1 / POOL,2", y: plainY + " / POOL,NA / POOL,NA", warning: "with no y: POOL"},
		{name: "control wells with an outcome", x: plainX + " / POOL,1,1 / POOL,2,2", z: plainZ + " / POOL,1", y: plainY + " / POOL,0", fault: "x lists sample POOL twice"},
		{name: "a second row without an outcome", y: plainY + " / s2,"},
		{name: "a repeat that another file lacks", x: plainX + " / s5,1,1 / s5,2,2", y: plainY + " / s5,1", warning: "not in z: s5"},
	} {
		c.run(t, values)
	}
}

func TestManyVisitsDoNotHideTheIDs(t *testing.T) {
	x, y := "who,a", "who,visit,y"
	for i := range 30 {
		if i < 6 {
			x += fmt.Sprintf(" / p%d,%d.5", i, i)
		}
		y += fmt.Sprintf(" / p%d,%d,%d", 5-i%6, i/6, i)
	}
	scenario{x: x, z: strings.Replace(x, ",a", ",g", 1), y: y, o: Options{Subset: "visit=1"}, want: "[11 10 9 8 7 6]"}.run(t, func(s *Study) string { return fmt.Sprint(s.Data.Outcome.Y) })
}

func TestGroupsAndHoldoutsMatchAsSubsetsDo(t *testing.T) {
	s, err := Load(t.Context(), withFiles(t, Options{Labels: []string{"g"}}, plainX, plainZ, outcomeFile("y,g", "0,Test|1,test.|1,test|0,01")))
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(s.Groups("g")); got != "[test. test. test. 01]" {
		t.Errorf("the groups are %s", got)
	}
	for list, want := range map[string]string{"TEST": "[true true true false]", "1": "[false false false true]", "1,test": "[true true true true]"} {
		if got, err := s.Having("g", list); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%s gave %v, %v", list, got, err)
		}
	}
}

// Sixty samples: the first twenty are cases, with the highest scores.
func TestALossThatDependsOnTheOutcomeIsTold(t *testing.T) {
	for _, c := range []struct {
		response string
		lost     func(i int) bool
		want     string
	}{
		{"status", func(i int) bool { return i < 10 }, "10 of 20 with status = case, and 0 of the other 40"},
		{"score", func(i int) bool { return i < 10 }, "their score is higher"},
		{"status", func(i int) bool { return i%6 == 0 }, ""},
		{"score", func(i int) bool { return i%6 == 0 }, ""},
	} {
		x, z, y := "id,a", "id,g", "id,status,score"
		for i := range 60 {
			x += fmt.Sprintf(" / s%d,%d.5", i, i%7)
			y += fmt.Sprintf(" / s%d,%s,%d.5", i, []string{"case", "control", "control"}[i/20], 60-i)
			if !c.lost(i) {
				z += fmt.Sprintf(" / s%d,%d.5", i, i%5)
			}
		}
		s, err := Load(t.Context(), withFiles(t, Options{Response: c.response}, x, z, y))
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(s.Warnings[1], "10 samples lack only some of the views") {
			t.Errorf("nothing offers to keep them: %q", s.Warnings)
		}
		if told := strings.Join(s.Warnings[2:], "\n"); !strings.Contains(told, c.want) || c.want == "" && told != "" {
			t.Errorf("%s: got %q; want %q", c.response, told, c.want)
		}
	}
}
