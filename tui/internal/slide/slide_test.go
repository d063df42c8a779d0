package slide

import (
	"encoding/xml"
	"io"
	"strings"
	"testing"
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
		`<rect x="1" y="21" width="3"`, `fill="#ffffff" font-weight="normal">S<`, `<rect x="20" y="20" width="10" height="20"`,
	} {
		if !strings.Contains(svg, want) {
			t.Errorf("%s is not in:\n%s", want, svg)
		}
	}
}
