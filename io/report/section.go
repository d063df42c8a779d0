package report

import (
	"fmt"
	"io"

	"github.com/gpna/gpna/io/study"
)

// section is one titled part of the page, built a block at a time. The page
// escapes all of its text, links to it, and saves its figures with the others.
type section struct {
	id, link, title string // the anchor, the word in the page's menu, and the heading
	blocks          []block
}

// block is one piece of a section. It has one field set, or a note and its file.
type block struct {
	Heading, Text, Note, Prose string
	Code                       []string
	Table                      *tableBlock
	Facts                      []study.Section

	figure *pageFigure
	file   *pageFile
}

type tableBlock struct {
	Table
	Emphasis int    // the row to stress, or −1
	Paired   bool   // every second column of figures is of less interest
	Folded   string // if set, the table is hidden behind these words
}

// Left tells the template how to align a column.
func (t *tableBlock) Left(column int) bool { return t.alignsLeft(column) }

// pageFile is a file that the page offers for saving.
type pageFile struct {
	name, mediaType, label string
	write                  func(io.Writer) error
}

func newSection(id, link, title string) *section { return &section{id: id, link: link, title: title} }

func (s *section) add(b block) { s.blocks = append(s.blocks, b) }

func (s *section) heading(text string) { s.add(block{Heading: text}) }

func (s *section) text(format string, args ...any) { s.add(block{Text: fmt.Sprintf(format, args...)}) }

// note adds small print.
func (s *section) note(format string, args ...any) { s.add(block{Note: fmt.Sprintf(format, args...)}) }

// offer adds small print that ends with a link to a file.
func (s *section) offer(note string, file pageFile) { s.add(block{Note: note, file: &file}) }

// table returns the block, for setting its looks.
func (s *section) table(t Table) *tableBlock {
	b := &tableBlock{Table: t, Emphasis: -1}
	s.add(block{Table: b})
	return b
}

// figure adds nothing for a nil figure.
func (s *section) figure(f *pageFigure) {
	if f != nil {
		s.add(block{figure: f})
	}
}
