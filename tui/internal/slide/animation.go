package slide

import (
	"fmt"
	"strings"
	"time"
)

// Frame is a screen, and how long it stays.
type Frame struct {
	Screen string
	Stays  time.Duration
}

// Animation plays frames of the given size in a loop. It needs no script, so it plays as an image too.
// Each line that a row ever has is drawn once, and is shown for the frames that have it.
func Animation(frames []Frame, columns, rows int) string {
	var total time.Duration
	screens := make([][]string, len(frames))
	for k, frame := range frames {
		screens[k], total = append(strings.Split(frame.Screen, "\n"), make([]string, rows)...), total+frame.Stays
	}
	var out strings.Builder
	dark.begin(&out, columns, rows)
	for row := range rows {
		drawn := map[string]bool{"": true}
		for _, screen := range screens {
			line := screen[row]
			if drawn[line] {
				continue
			}
			drawn[line] = true
			var values, times []string
			var at time.Duration
			for k, frame := range frames {
				if shown := screens[k][row] == line; k == 0 || shown != (screens[k-1][row] == line) {
					values, times = append(values, display[shown]), append(times, fmt.Sprintf("%.4f", at.Seconds()/total.Seconds()))
				}
				at += frame.Stays
			}
			fmt.Fprintf(&out, `<g display="%s"><animate attributeName="display" values="%s" keyTimes="%s" calcMode="discrete" dur="%.2fs" repeatCount="indefinite"/>`,
				values[0], strings.Join(values, ";"), strings.Join(times, ";"), total.Seconds())
			dark.line(&out, line, row)
			out.WriteString("</g>")
		}
	}
	return out.String() + "</svg>\n"
}

var display = map[bool]string{true: "inline", false: "none"}
