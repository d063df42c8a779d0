package teach

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/layout/layouttest"
)

// classroom drives a model as bubbletea would, but runs its commands at once.
type classroom struct {
	*model
	quit bool
}

func start(t *testing.T, theme *themes.Theme, first int) *classroom {
	c := &classroom{model: newModel(t.Context(), theme, first)}
	c.send(tea.WindowSizeMsg{Width: 80, Height: 24})
	c.run(c.Init())
	return c
}

func (c *classroom) run(cmd tea.Cmd) {
	if cmd != nil {
		c.send(cmd())
	}
}

func (c *classroom) send(msg tea.Msg) {
	_, c.quit = msg.(tea.QuitMsg)
	_, cmd := c.Update(msg)
	c.run(cmd)
}

func (c *classroom) hit(keys ...tea.KeyType) {
	for _, k := range keys {
		c.send(tea.KeyMsg{Type: k})
	}
}

func (c *classroom) write(text string) {
	for _, r := range text {
		c.send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
	}
}

func (c *classroom) click(x, y int) {
	c.send(tea.MouseMsg{X: x, Y: y, Action: tea.MouseActionPress, Button: tea.MouseButtonLeft})
}

// lineOf returns the number of the first line on the screen that has text.
func (c *classroom) lineOf(text string) int {
	above, _, _ := strings.Cut(c.View(), text)
	return strings.Count(above, "\n")
}

// prose is the screen's words in one line, without the borders.
func (c *classroom) prose() string {
	return squeezed(strings.ReplaceAll(c.View(), c.theme.Glyphs.Vertical, " "))
}

func squeezed(text string) string { return strings.Join(strings.Fields(text), " ") }

func TestEveryLessonIsWholeAt80By24(t *testing.T) {
	projector, err := themes.New(themes.Options{Name: themes.Projector})
	if err != nil {
		t.Fatal(err)
	}
	c := start(t, projector, Menu)
	for k, l := range Lessons() {
		c.run(c.open(k))
		for _, value := range c.page().stage.values {
			c.page().slider.Value = value
			for _, theme := range []*themes.Theme{projector, themes.Plain(true), themes.Plain(false)} {
				for _, revealed := range []bool{false, true} {
					c.theme, c.page().revealed = theme, revealed
					layouttest.Exact(t, c.View(), 80, 24)
					if theme == projector {
						continue
					}
					prose := map[bool]string{false: l.text + " " + l.question, true: l.question + " " + c.page().stage.answer}[revealed]
					layouttest.Shows(t, c.prose(), l.Title, squeezed(theme.Spell(prose)))
					if theme.ASCII {
						layouttest.ASCII(t, c.View())
					} else if c.rows().picture < 14 || strings.Contains(c.View(), "…") {
						t.Fatalf("the picture is cramped, or something is cut short:\n%s", c.View())
					}
				}
			}
		}
	}
}

func TestTheAnswerWaitsForItsKey(t *testing.T) {
	c := start(t, themes.Plain(false), 0)
	const other = "(0, 4, 0, −3, 0)"
	if strings.Contains(c.prose(), other) || strings.Contains(c.View(), "Just as near") {
		t.Errorf("the answer shows too soon:\n%s", c.View())
	}
	c.hit(tea.KeySpace)
	layouttest.Shows(t, c.prose(), other, "Just as near")
}

func TestTheSliderMovesByKeysTypingAndMouse(t *testing.T) {
	c := start(t, themes.Plain(false), 0)
	c.hit(tea.KeyRight)
	layouttest.Shows(t, c.prose(), "Π(θ) = (0, 4, 3, −3, 0)")

	c.hit(tea.KeyEnter)
	c.write("1")
	c.hit(tea.KeyEnter)
	layouttest.Shows(t, c.prose(), "Π(θ) = (0, 4, 0, 0, 0)")

	c.write("9")
	c.hit(tea.KeyEnter)
	layouttest.Shows(t, c.prose(), "Π(θ) = (0, 4, 0, 0, 0)", "type one of 0, 1, 2, 3, 4, 5")

	c.click(40, c.lineOf("entries kept"))
	c.send(tea.MouseMsg{X: 79, Action: tea.MouseActionMotion, Button: tea.MouseButtonLeft})
	layouttest.Shows(t, c.prose(), "Π(θ) = (2, 4, 3, −3, 1)")

	c.write("r")
	layouttest.Shows(t, c.prose(), "Π(θ) = (0, 4, 3, 0, 0)")
}

func TestMovingBetweenLessons(t *testing.T) {
	c := start(t, themes.Plain(false), Menu)
	c.hit(tea.KeyDown, tea.KeyEnter)
	layouttest.Shows(t, c.View(), "[2]")
	c.hit(tea.KeyShiftTab, tea.KeyPgUp)
	layouttest.Shows(t, c.View(), "[7]")
	c.hit(tea.KeyEsc)
	c.click(20, c.lineOf("Why Newton"))
	layouttest.Shows(t, c.View(), "[4]")
	c.hit(tea.KeyEsc)
	c.write("5?")
	layouttest.Shows(t, c.View(), "[5]", "big step")
	if c.write("q"); !c.quit {
		t.Error("q does not quit")
	}
}

func TestALessonThatFailsSaysWhy(t *testing.T) {
	c := start(t, themes.Plain(false), Menu)
	c.pages[1].load = func(context.Context) (*stage, error) { return nil, errors.New("it overflowed") }
	c.write("2al")
	layouttest.Shows(t, c.View(), "it overflowed", "esc")
}

func TestFind(t *testing.T) {
	for name, want := range map[string]int{"1": 0, "Newton": 3, "overfitting": 5, "signals": 6, "8": Menu, "": Menu} {
		if got, err := Find(name); got != want || (err != nil) != (want == Menu) {
			t.Errorf("Find(%q) = %d, %v", name, got, err)
		}
	}
}

func TestMonkey(t *testing.T) {
	events := 400
	if testing.Short() {
		events = 60
	}
	c, random := start(t, themes.Plain(false), Menu), rand.New(rand.NewPCG(1, 2))
	for k := range c.pages {
		c.typing, c.help = false, false
		c.run(c.open(k))
		c.monkey(t, random, events)
	}
}

// monkey sends random events, and checks that every frame fills the terminal exactly.
func (c *classroom) monkey(t *testing.T, random *rand.Rand, events int) {
	special := []tea.KeyType{tea.KeyLeft, tea.KeyRight, tea.KeyUp, tea.KeyDown, tea.KeyShiftLeft, tea.KeyShiftRight, tea.KeyTab,
		tea.KeyShiftTab, tea.KeyEnter, tea.KeyEsc, tea.KeyBackspace, tea.KeySpace, tea.KeyPgUp, tea.KeyHome}
	letters := []rune("0136.-eaahhllHHLLrtt?é字")
	for range events {
		switch roll := random.IntN(100); {
		case roll < 2:
			c.send(tea.WindowSizeMsg{Width: 1 + random.IntN(1+random.IntN(90)), Height: 1 + random.IntN(1+random.IntN(30))})
		case roll < 10:
			c.send(tea.WindowSizeMsg{Width: 80 + random.IntN(100), Height: 24 + random.IntN(30)})
		case roll < 30:
			c.send(tea.MouseMsg{X: random.IntN(c.width + 2), Y: random.IntN(c.height + 2),
				Action: tea.MouseAction(random.IntN(3)), Button: tea.MouseButton(random.IntN(6))})
		case roll < 65:
			c.hit(special[random.IntN(len(special))])
		default:
			c.write(string(letters[random.IntN(len(letters))]))
		}
		layouttest.Exact(t, c.View(), c.width, c.height)
	}
}
