// Package teach shows the course on hard thresholding by itself, as gpna teach does.
package teach

import (
	"context"
	"io"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/learn"
)

// Lesson is one screen of the course.
type Lesson struct {
	Name    string // on the command line
	Title   string
	Summary string
}

// Lessons returns the course, in order.
func Lessons() (lessons []Lesson) {
	for _, e := range learn.Catalogue() {
		lessons = append(lessons, Lesson{e.Name, e.Title, e.Summary})
	}
	return lessons
}

// Menu is the place of the menu, where a lesson's place in Lessons is expected.
const Menu = -1

// Find returns the place in Lessons of the lesson with that name or number.
func Find(name string) (int, error) { return learn.Find(name) }

// Run takes over the terminal, and opens at a place in Lessons or at Menu.
func Run(ctx context.Context, out io.Writer, look themes.Options, first int) error {
	return learn.Run(ctx, out, look, learn.Options{Lesson: first, Seed: 1})
}
