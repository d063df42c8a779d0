package layout

import (
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout/layouttest"
)

// awkward draws lines of wide, combining and coloured characters.
func awkward() *rapid.Generator[string] {
	pieces := []string{"a", "gene", " ", "é", "e\u0301", "基因", "🧬", "θ₁", "⣿", "─", "▪\ufe0f", "1\ufe0f\u20e3", "\x1b[1;38;5;75mred 字\x1b[0m"}
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 12), func(p []string) string { return strings.Join(p, "") })
}

func TestEveryNarrowRuneIsOneCell(t *testing.T) {
	for r := range rune(0x3000) {
		if narrow(r) && ansi.StringWidth(string(r)) != 1 {
			t.Errorf("%U is not one cell wide", r)
		}
	}
}

func TestLinesHaveTheirExactWidth(t *testing.T) {
	theme := themes.Plain(false)
	rapid.Check(t, func(t *rapid.T) {
		line, width := awkward().Draw(t, "line"), rapid.IntRange(-2, 30).Draw(t, "width")
		if Width(line) != ansi.StringWidth(line) {
			t.Fatalf("Width is %d, want %d", Width(line), ansi.StringWidth(line))
		}
		for _, got := range []string{Pad(line, width), PadLeft(line, width), Center(line, width), Cell(theme, line, width),
			Spread(theme, line, awkward().Draw(t, "right"), width)} {
			layouttest.Exact(t, got, width, 1)
		}
		for _, wrapped := range Wrap(line, width) {
			if Width(wrapped) > width {
				t.Fatalf("%q is wider than %d", wrapped, width)
			}
		}
	})
}

func TestBlocksHaveTheirExactSize(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		theme := themes.Plain(rapid.Bool().Draw(t, "ascii"))
		body := strings.Join(rapid.SliceOfN(awkward(), 0, 6).Draw(t, "body"), "\n")
		width, height := rapid.IntRange(-1, 30).Draw(t, "width"), rapid.IntRange(-1, 8).Draw(t, "height")
		box := Box{awkward().Draw(t, "title"), awkward().Draw(t, "note"), awkward().Draw(t, "footer"), awkward().Draw(t, "footer note"), rapid.Bool().Draw(t, "focus")}
		framed, fitted := box.Render(theme, width, height, body), Fit(body, width, height)
		layouttest.Exact(t, framed, width, height)
		layouttest.Exact(t, Message(body, width, height), width, height)
		layouttest.Exact(t, Row(framed, "", fitted), 2*width, height)
		layouttest.Exact(t, Column(framed, "", fitted), width, 2*height)
	})
}

func TestAKeycapIsCutAsTwoCells(t *testing.T) {
	const keycap = "1\ufe0f\u20e3"
	if got := Truncate(themes.Plain(false), keycap+keycap+"ab", 4); got != keycap+"…" {
		t.Errorf("got %q", got)
	}
}

func TestBox(t *testing.T) {
	got := Box{Title: "X", Note: "2 of 9", Footer: "a long footer that is cut"}.Render(themes.Plain(false), 18, 3, "body")
	if want := "╭ X ───── 2 of 9 ╮\n│body            │\n╰ a long footer… ╯"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestWrap(t *testing.T) {
	for text, want := range map[string][]string{
		"tol is 1e-4 here":        {"tol is", "1e-4", "here"},
		"abcdefghijk l":           {"abcdefgh", "ijk l"},
		"one\n\ntwo":              {"one", "", "two"},
		"\x1b[1mbold words\x1b[m": {"\x1b[1mbold\x1b[m", "\x1b[1mwords\x1b[m"},
	} {
		if got := Wrap(text, 8); !slices.Equal(got, want) {
			t.Errorf("%q wraps to %q, want %q", text, got, want)
		}
	}
}

func TestSplit(t *testing.T) {
	if got := Split(81, 1, 0, 1); !slices.Equal(got, []int{40, 0, 41}) {
		t.Errorf("got %v", got)
	}
	if got := Split(-3, 1, 2); !slices.Equal(got, []int{0, 0}) {
		t.Errorf("a negative total gives %v", got)
	}
}
