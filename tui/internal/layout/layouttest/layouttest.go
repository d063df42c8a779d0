// Package layouttest checks blocks of text, for the tests of whatever draws them.
package layouttest

import (
	"strings"
	"unicode"

	"github.com/charmbracelet/x/ansi"
)

// T is the part of testing.T that property tests have too.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Exact fails unless block is exactly width by height cells, or is empty where either is not positive.
func Exact(t T, block string, width, height int) {
	t.Helper()
	if width <= 0 || height <= 0 {
		if block != "" {
			t.Fatalf("a block of %d × %d is not empty: %q", width, height, block)
		}
		return
	}
	lines := strings.Split(block, "\n")
	if len(lines) != height {
		t.Fatalf("%d lines, want %d × %d:\n%s", len(lines), width, height, block)
	}
	for k, line := range lines {
		if got := ansi.StringWidth(line); got != width {
			t.Fatalf("line %d has %d cells, want %d × %d:\n%s", k+1, got, width, height, block)
		}
	}
}

// ASCII fails if block has any other character.
func ASCII(t T, block string) {
	t.Helper()
	for _, r := range block {
		if r > unicode.MaxASCII {
			t.Fatalf("%q is not ASCII, in:\n%s", r, block)
		}
	}
}

// Shows fails unless block has each of the texts, colours aside.
func Shows(t T, block string, texts ...string) {
	t.Helper()
	block = ansi.Strip(block)
	for _, text := range texts {
		if !strings.Contains(block, text) {
			t.Fatalf("%q is not in:\n%s", text, block)
		}
	}
}
