package screen

import (
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout"
)

// Pager scrolls lines in a box.
type Pager struct{ top, page int }

// Update scrolls by a key or the wheel.
func (p *Pager) Update(msg tea.Msg) { p.top = max(p.top+Scrolled(msg, p.page), 0) }

// View draws the lines that are in sight.
func (p *Pager) View(theme *themes.Theme, size Area, box layout.Box, lines []string) string {
	room := size.Height - 2
	p.top, p.page = max(min(p.top, len(lines)-room), 0), room-1
	if below := len(lines) - p.top - room; below > 0 {
		box.Footer = fmt.Sprintf("%s %d more", theme.Glyphs.Down, below)
	}
	return size.Lines(theme, box, lines[p.top:])
}

// Entry is a line of a section: a short label, and text that wraps beside it.
type Entry struct{ Label, Text string }

// Section is entries under a title, all of them styled.
type Section struct {
	Title   string
	Entries []Entry
}

// Lines lays the section out, with an empty line after it.
func (s Section) Lines(width int) []string {
	labelWidth := 0
	for _, e := range s.Entries {
		labelWidth = min(max(labelWidth, layout.Width(e.Label)), width/3)
	}
	lines := []string{" " + s.Title}
	for _, e := range s.Entries {
		label := e.Label
		for _, line := range layout.Wrap(e.Text, width-labelWidth-6) {
			lines, label = append(lines, "   "+layout.Pad(label, labelWidth)+"  "+line), ""
		}
	}
	return append(lines, "")
}

// Flow lays sections out for a box of the given width: in two columns, if there is room.
func Flow(sections []Section, width int) []string {
	const roomForTwo = 130
	if width -= 2; width < roomForTwo {
		var lines []string
		for _, s := range sections {
			lines = append(lines, s.Lines(width)...)
		}
		return lines[:len(lines)-1]
	}
	var blocks [][]string
	total := 0
	for k, s := range sections {
		blocks = append(blocks, s.Lines(width/2))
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
