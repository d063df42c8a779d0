package learn

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	lessons "github.com/gpna/gpna/engine/lesson"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/lab"
	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/plot"
	"github.com/gpna/gpna/tui/internal/screen"
)

// newton races three methods, and shows how many digits each has right.
type newton struct {
	swept[lessons.Race]
	iteration float64
}

func newNewton(seed uint64, _ bool) lesson {
	return &newton{swept: swept[lessons.Race]{seed: seed, compute: lessons.Seed.Newton, value: 0.5, most: 0.8}, iteration: 6}
}

func iterations(gaps []float64) int { return len(gaps) - 1 }

func (n *newton) controls(screen.State) []control {
	last := theEnd
	if n.sweep.At != nil {
		r := n.sweep.At[n.place()]
		last = float64(max(iterations(r.Plain), iterations(r.IIHT), iterations(r.GPNA)))
	}
	pace := 600 * time.Millisecond
	if n.iteration >= 10 { // the Newton steps are over
		pace /= 10
	}
	return []control{
		{name: "iteration", label: "iteration", scale: frames{int(last)}, value: &n.iteration, timeline: pace},
		n.slider("rho", "correlation ρ"),
	}
}

func (n *newton) text() string {
	return "Three methods race to one minimum of a logistic loss. Plain iterative hard thresholding (IHT) takes fixed " +
		"gradient steps, and IIHT searches for their length: both gain digits at a steady rate. Near the end, each of GPNA's " +
		"Newton steps about doubles its zeros. Space runs the race."
}

// shownDigits is the decimals of the table, and the most that count as right.
const shownDigits = 12

// digits is how many zeros a gap has after the point.
func digits(gap float64) int {
	if gap < math.Pow10(-shownDigits) {
		return shownDigits
	}
	return max(int(math.Ceil(-math.Log10(gap)))-1, 0)
}

func (n *newton) questions() []lab.Question {
	first, last, now := n.sweep.At[0], n.sweep.At[n.last()], n.sweep.At[n.place()]
	growth := func(from, to []float64) float64 { return float64(iterations(to)) / float64(iterations(from)) }
	end := iterations(now.GPNA)
	zeros := func(gaps []float64) string {
		var counts []string
		for k := max(end-3, 0); k <= min(end, iterations(gaps)); k++ {
			counts = append(counts, strconv.Itoa(digits(gaps[k])))
		}
		return strings.Join(counts, ", ")
	}
	before := digits(now.GPNA[end-1])
	return []lab.Question{
		among(fmt.Sprintf("At ρ = %g, GPNA has %d zeros after iteration %d. Of the %d decimals shown, how many will be zeros after the next?",
			n.value, before, end-1, shownDigits), digits(now.GPNA[end]), []int{before, before + 1, before + 2},
			fmt.Sprintf("Up to iteration %d GPNA's zeros go %s, while plain IHT's go %s. Near the minimum a Newton step squares the error, "+
				"and a gradient step only multiplies it by a constant.", end, zeros(now.GPNA), zeros(now.Plain))),
		lab.Either(fmt.Sprintf("From ρ = %g to ρ = %g, whose iterations grow by the larger factor?", n.sweep.Values[0], n.sweep.Values[n.last()]),
			"plain IHT's", "GPNA's", growth(first.Plain, last.Plain) >= growth(first.GPNA, last.GPNA),
			fmt.Sprintf("At ρ = %g plain IHT takes %d and GPNA %d. At ρ = %g they take %d and %d. Correlation makes f a narrow valley, "+
				"and only Newton's step allows for the curvature.", n.sweep.Values[0], iterations(first.Plain), iterations(first.GPNA),
				n.sweep.Values[n.last()], iterations(last.Plain), iterations(last.GPNA))),
	}
}

func (n *newton) draw(c canvas) picture {
	const numberWidth, columnWidth = 4, shownDigits + 4
	r := n.sweep.At[n.place()]
	names, runners := []string{"plain IHT", "IIHT", "GPNA"}, [][]float64{r.Plain, r.IIHT, r.GPNA}
	now := frames{max(iterations(r.Plain), iterations(r.IIHT), iterations(r.GPNA))}.of(n.iteration)
	if c.phase == asking {
		now = min(now, iterations(r.GPNA)-1)
	}
	first := max(now-(c.Height-4), 0)
	lines := make([]string, 2+now-first)
	lines[0] = layout.Spaces(numberWidth)
	for k := first; k <= now; k++ {
		lines[1+k-first] = layout.PadLeft(c.theme.Muted.Render(strconv.Itoa(k)), numberWidth)
	}
	chart := plot.Chart{X: plot.Axis{Integer: true, Include: []float64{0, 10}}, Y: plot.Axis{Min: 0, Max: shownDigits, Integer: true}}
	var finishes []string
	for j, gaps := range runners {
		style, marker := c.theme.Series(len(runners) - 1 - j)
		lines[0] += layout.Pad("  "+style.Render(marker+" "+names[j]), columnWidth)
		curve := plot.Series{Style: style, Marker: marker}
		for k, gap := range gaps[:min(now+1, len(gaps))] {
			curve.Y = append(curve.Y, -math.Log10(max(gap, math.Pow10(-shownDigits))))
			if k >= first {
				lead := "  "
				if names[j] == "GPNA" && slices.Contains(r.Newton, k) {
					lead = " " + c.theme.Newton.Render("N")
				}
				lines[1+k-first] += lead + decimals(c.theme, style, gap)
			}
		}
		for k := max(len(gaps), first); k <= now; k++ {
			lines[1+k-first] += layout.Spaces(columnWidth)
		}
		chart.Series = append(chart.Series, curve)
		finish := "…"
		if now >= iterations(gaps) {
			finish = strconv.Itoa(iterations(gaps))
		}
		finishes = append(finishes, names[j], finish)
	}
	finishes[0] = fmt.Sprintf("Iterations to get within %s:  %s", plot.Digits(lessons.FinishLine, 1), finishes[0])
	width := 3 + numberWidth + len(runners)*columnWidth
	table := layout.Box{Title: "How far f is above its minimum, by iteration", Footer: "N is a Newton step"}
	return picture{
		layout.Row(table.Render(c.theme, width, c.Height, strings.Join(lines, "\n")), c.box(layout.Box{Title: "Digits right"}, c.Width-width, chart.Render)),
		[]string{c.figures(finishes...)},
	}
}

// decimals writes a gap with its leading zeros in a style. It cuts the digits short, since rounding up could lose a zero.
func decimals(theme *themes.Theme, style themes.Style, gap float64) string {
	text, zeros := strconv.FormatFloat(max(gap, 0), 'f', 2*shownDigits, 64)[:2+shownDigits], 2+digits(gap)
	return theme.Faint.Render(text[:2]) + style.Render(text[2:zeros]) + theme.Faint.Render(text[zeros:])
}
