package tui

import (
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// pager scrolls lines in a box.
type pager struct{ top, page int }

func (p *pager) update(msg tea.Msg) { p.top = max(p.top+scrolled(msg, p.page), 0) }

func (p *pager) view(theme *themes.Theme, size area, box layout.Box, lines []string) string {
	room := size.height - 2
	p.top, p.page = max(min(p.top, len(lines)-room), 0), room-1
	if below := len(lines) - p.top - room; below > 0 {
		box.Footer = fmt.Sprintf("%s %d more", theme.Glyphs.Down, below)
	}
	return size.lines(theme, box, lines[p.top:])
}

// entry is a line of a section: a short label, and text that wraps beside it.
type entry struct{ label, text string }

// section is entries under a title, all of them styled.
type section struct {
	title   string
	entries []entry
}

func (s section) lines(width int) []string {
	labelWidth := 0
	for _, e := range s.entries {
		labelWidth = min(max(labelWidth, layout.Width(e.label)), width/3)
	}
	lines := []string{" " + s.title}
	for _, e := range s.entries {
		label := e.label
		for _, line := range layout.Wrap(e.text, width-labelWidth-6) {
			lines, label = append(lines, "   "+layout.Pad(label, labelWidth)+"  "+line), ""
		}
	}
	return append(lines, "")
}

// flow lays sections out for a box of the given width: in two columns, if there is room.
func flow(sections []section, width int) []string {
	const roomForTwo = 130
	if width -= 2; width < roomForTwo {
		var lines []string
		for _, s := range sections {
			lines = append(lines, s.lines(width)...)
		}
		return lines[:len(lines)-1]
	}
	var blocks [][]string
	total := 0
	for k, s := range sections {
		blocks = append(blocks, s.lines(width/2))
		total += len(blocks[k])
	}
	var columns [2][]string
	for _, block := range blocks {
		side := 0
		if len(columns[1]) > 0 || len(columns[0])+len(block)/2 > total/2 && len(columns[0]) > 0 {
			side = 1
		}
		columns[side] = append(columns[side], block...)
	}
	height := max(len(columns[0]), len(columns[1])) - 1
	return layout.Lines(layout.Row(layout.FitLines(columns[0], width/2, height), layout.FitLines(columns[1], width/2, height)))
}
