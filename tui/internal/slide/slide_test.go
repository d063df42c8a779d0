package slide

import (
	"encoding/xml"
	"io"
	"strings"
	"testing"
	"time"
)

func TestSVGKeepsTextAsTextOnTheGrid(t *testing.T) {
	svg := SVG("\x1b[1;38;5;20m<a&b>\x1b[0m 基 x\n⠁\x1b[7mS\x1b[0m█       ")
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		if _, err := decoder.Token(); err == io.EOF {
			break
		} else if err != nil {
			t.Fatal(err)
		}
	}
	for _, want := range []string{
		`width="100" height="40"`, `fill="#0000d7" font-weight="bold">&lt;a&amp;b&gt;<`, `<text x="90" y="15"`,
		`M1 21h3v3h-3z`, `fill="#ffffff">S<`, `M20 20h10v20h-10z`,
	} {
		if !strings.Contains(svg, want) {
			t.Errorf("%s is not in:\n%s", want, svg)
		}
	}
}

func TestAnAnimationDrawsEachLineOnceAndShowsItInItsFrames(t *testing.T) {
	svg := Animation([]Frame{{"───\nfirst", time.Second}, {"───\nsecond", time.Second}, {"───\nfirst", 2 * time.Second}}, 6, 2)
	for _, want := range []string{
		">first<", ">second<", "M0 9.5h30v1h-30z",
		`values="inline;none;inline" keyTimes="0.0000;0.2500;0.5000"`, `<g display="none"><animate attributeName="display" values="none;inline;none"`,
	} {
		if strings.Count(svg, want) != 1 {
			t.Errorf("%s is not once in:\n%s", want, svg)
		}
	}
}
