package learn

import (
	"io"
	"slices"
	"strconv"

	"github.com/muesli/termenv"

	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/screen"
	"github.com/gpna/gpna/tui/internal/slide"
)

// reopening returns the command that opens the lesson as it stands.
func (c *course) reopening(s screen.State) string {
	p := c.page()
	words := []string{"gpna", "teach", p.Name}
	if !p.alone && p.showsStudy() {
		words = append(s.Command(), "--lesson", p.Name)
	} else if p.seed != 1 {
		words = append(words, "--seed", strconv.FormatUint(p.seed, 10))
	}
	for _, setting := range p.settings(s) {
		words = append(words, "--set", setting)
	}
	return report.ShellCommand(words...)
}

// Handed returns the commands that were asked for on a screen, if it is the course.
func Handed(s screen.Screen) []string {
	if c, ok := s.(*course); ok {
		return slices.Compact(c.handed)
	}
	return nil
}

// save writes the screen to a new file, in the projector's colours on white.
func (c *course) save(s screen.State, size screen.Area) screen.Action {
	theme, err := themes.New(themes.Options{Name: themes.Projector, LightBackground: true, Profile: termenv.ANSI256})
	if err != nil {
		return screen.Failure(err)
	}
	frame := c.draw(s, theme, size)
	return screen.SaveFile{Name: "gpna-" + c.page().Name + ".svg", Write: func(w io.Writer) error {
		_, err := io.WriteString(w, slide.SVG(frame))
		return err
	}}
}
