package learn

import (
	"errors"
	"fmt"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/engine/worker"
	"github.com/gpna/gpna/themes"
	"github.com/gpna/gpna/tui/internal/input"
	"github.com/gpna/gpna/tui/internal/screen"
)

// The course's own keys.
var (
	askKey     = screen.Key{Label: "x", Short: "question", Long: "ask the class to predict; again for the answer, and the next", Names: []string{"x"}}
	redrawKey  = screen.Key{Label: "n", Short: "new data", Long: "draw the lesson's data from the next seed", Names: []string{"n"}}
	commandKey = screen.Key{Label: "y", Short: "command", Long: "show the command that reopens this state", Names: []string{"y"}}
	imageKey   = screen.Key{Label: "i", Short: "SVG", Long: "save the screen as an SVG picture, for slides", Names: []string{"i"}}
	// A presenter's remote control sends the page keys.
	remoteKey = screen.Key{Names: []string{"pgup", "pgdown"}}
	endsKey   = screen.Key{Names: []string{"home", "end", "g", "G"}}
)

// course is the screen.
type course struct {
	pages   []*page
	current int // in pages, or Contents
	cursor  int // in the contents

	prompt  *screen.Prompt // for the control that has the focus
	command string         // shown until the next key
	handed  []string       // every command that was shown

	playing bool
	tag     int // of the one tick that is still wanted
	// dragged is the control that the mouse holds, or else nothing or thePicture.
	dragged int
	theme   *themes.Theme // of the last view, whose layout the mouse refers to
}

const (
	nothing    = -1
	thePicture = -2
)

// New returns the explorer's Learn screen.
func New() screen.Screen { return newCourse(1, false) }

// At returns the Learn screen on one lesson, after each NAME=VALUE has set one of its controls.
func At(s screen.State, name string, settings []string) (screen.Screen, error) {
	k, err := Find(name)
	if err != nil {
		return nil, SettingError{err}
	}
	c := newCourse(1, false)
	return c, c.openAt(s, k, settings)
}

func (c *course) openAt(s screen.State, lesson int, settings []string) error {
	c.open(lesson)
	for _, setting := range settings {
		if lesson == Contents {
			return SettingError{errors.New("--set changes a lesson, so name one")}
		}
		if err := c.page().set(s, setting); err != nil {
			return SettingError{fmt.Errorf("--set %s: %w", setting, err)}
		}
	}
	return nil
}

func newCourse(seed uint64, alone bool) *course {
	c := &course{current: Contents, dragged: nothing, theme: themes.Plain(false)}
	for _, e := range Catalogue() {
		c.pages = append(c.pages, newPage(e, seed, alone))
	}
	return c
}

func (c *course) page() *page { return c.pages[c.current] }

// Keys implements screen.Screen.
func (c *course) Keys(s screen.State) []screen.Key {
	lessons := screen.NextPart.Saying("lesson", "the lesson before, or the next; so do page up and down")
	if c.current == Contents {
		return []screen.Key{screen.Choose, screen.Enter.Saying("open", "open the lesson"), lessons}
	}
	p := c.page()
	adjust := screen.Adjust.Saying("adjust", "lower or raise it; with shift, by a big step; home and end go all the way")
	keys := []screen.Key{screen.Choose.Saying("choose", "choose what to change"), adjust}
	if p.picking {
		keys = []screen.Key{screen.Adjust.Saying("option", "move among the answers"), screen.Enter.Saying("pick", "pick this answer"),
			askKey.Saying("tell me", askKey.Long), keys[0]}
	} else if !p.ofStudy {
		keys = append(keys, askKey)
	}
	keys = append(keys, lessons)
	if _, ok := p.find(s, isTimeline); ok {
		keys = append(keys, screen.Play)
	}
	if _, ok := p.find(s, isVaried); ok {
		keys = append(keys, screen.Vary.Saying("L1 ball", "swap the sparse set and the L1 ball"))
	}
	if !p.picking {
		keys = append(keys, screen.Enter.Saying("type", "type a value"))
	}
	if !p.ofStudy {
		keys = append(keys, redrawKey)
	}
	if !p.alone { // the explorer's help has esc already, but only a screen that lists it gets it
		back := screen.Back
		back.Label, back.Short = "", ""
		keys = append(keys, back)
	}
	return append(keys, commandKey, imageKey, screen.Restart.Saying("reset", "put the lesson back to its start"))
}

// Terms implements screen.Screen.
func (c *course) Terms(screen.State) []screen.Term {
	return []screen.Term{
		{Name: "Π", Meaning: "hard thresholding: keep the s entries of greatest magnitude"},
		{Name: "support", Meaning: "the features whose coefficients are not 0"},
		{Name: "α-stationary", Meaning: "a gradient step of size α, then Π, leaves the point where it is"},
		{Name: "L_f", Meaning: "the greatest curvature of f; a step of 1/L_f never raises f"},
		{Name: "shaded bar", Meaning: "where a value was, before the last move"},
	}
}

// Ask implements screen.Screen.
func (c *course) Ask(s screen.State, r *worker.Request) {
	if c.current == Contents {
		return
	}
	if t := c.page().lesson.task(s); t.do != nil && c.page().wants(s) {
		job.Ask(r, t)
	}
}

// Prompt implements screen.Prompter.
func (c *course) Prompt() *screen.Prompt { return c.prompt }

type tickMsg struct{ tag int }

// Update implements screen.Screen.
func (c *course) Update(s screen.State, msg tea.Msg, size screen.Area) (action screen.Action) {
	if c.current != Contents {
		c.page().refresh(s)
	}
	switch msg := msg.(type) {
	case screen.Shown:
		c.playing, c.dragged = false, nothing
	case screen.Notice: // from saving a picture
		return msg
	case tickMsg:
		if c.playing && msg.tag == c.tag {
			action = c.play(s)
		}
	case tea.KeyMsg:
		action = c.press(s, msg, size)
	case tea.MouseMsg:
		c.point(s, msg, size)
	}
	if c.current != Contents {
		c.page().refresh(s)
	}
	return action
}

func (c *course) open(k int) {
	c.current, c.cursor, c.playing, c.dragged, c.command = k, max(k, c.current, 0), false, nothing, ""
}

func (c *course) press(s screen.State, msg tea.KeyMsg, size screen.Area) screen.Action {
	wasPlaying, hadCommand := c.playing, c.command != ""
	c.playing, c.command = false, ""
	switch turn := screen.NextPart.Direction(msg) + remoteKey.Direction(msg); {
	case c.prompt != nil:
		return c.edit(s, msg)
	case turn != 0:
		places := len(c.pages) + 1
		c.open((c.current+1+turn+places)%places - 1)
	case c.current == Contents && screen.Enter.Is(msg):
		c.open(c.cursor)
	case c.current == Contents:
		c.cursor = max(min(c.cursor+screen.Scrolled(msg, 1), len(c.pages)-1), 0)
	case screen.Back.Is(msg) && hadCommand, screen.Play.Is(msg) && wasPlaying:
	case screen.Back.Is(msg) && c.page().quiz.phase != reading:
		c.page().quiz = quiz{}
	case screen.Back.Is(msg):
		c.open(Contents)
	case screen.Play.Is(msg):
		return c.startPlaying(s)
	case commandKey.Is(msg):
		c.command = c.reopening(s)
		c.handed = append(c.handed, c.command)
	case imageKey.Is(msg):
		return c.save(s, size)
	default:
		return c.change(s, msg)
	}
	return nil
}

// change obeys the keys that change the lesson.
func (c *course) change(s screen.State, msg tea.KeyMsg) screen.Action {
	p := c.page()
	controls := p.lesson.controls(s)
	focused := controls[p.focus]
	_, isChoice := focused.scale.(choice)
	switch sideways := screen.Adjust.Direction(msg) + screen.Leap.Direction(msg); {
	case screen.Restart.Is(msg):
		c.pages[c.current] = newPage(p.Entry, p.seed, p.alone)
	case redrawKey.Is(msg) && !p.ofStudy:
		c.pages[c.current] = p.redrawn(s, p.seed+1)
		return screen.Tell("The lesson's data are now those of seed %d.", p.seed+1)
	case askKey.Is(msg):
		return p.ask(s)
	case screen.Vary.Is(msg):
		if varied, ok := p.find(s, isVaried); ok {
			varied.turn()
		}
	case screen.Choose.Is(msg):
		p.choose(screen.Choose.Direction(msg), len(controls))
	case p.picking && screen.Enter.Is(msg):
		p.quiz.pick()
	case p.picking:
		p.quiz.cursor += sideways
	case screen.Enter.Is(msg) && isChoice:
		focused.turn()
	case screen.Enter.Is(msg), sideways != 0 && focused.vector != nil:
		c.prompt = screen.NewPrompt("", "Type "+focused.label+", which is now "+focused.String()+". Enter sets it, and esc cancels.")
	case sideways != 0:
		focused.step(sideways, screen.Leap.Is(msg))
	case endsKey.Is(msg) && focused.vector == nil:
		focused.set(focused.scale.At(float64(max(endsKey.Direction(msg), 0))))
	}
	return nil
}

func (p *page) ask(s screen.State) screen.Action {
	if !p.ready(s) || p.wants(s) && len(p.lesson.questions()) == 0 {
		return screen.Tell("The question waits until the picture is complete.")
	}
	count := len(p.lesson.questions())
	p.quiz.advance(count)
	p.picking = true
	if count == 0 {
		return screen.Tell("There is nothing to predict here.")
	}
	return nil
}

// choose moves the focus round the controls, and the open question after them.
func (p *page) choose(direction, controls int) {
	at, places := p.focus, controls
	if p.quiz.phase == asking {
		places++
	}
	if p.picking {
		at = controls
	}
	at = (at + direction + places) % places
	if p.picking = at == controls; !p.picking {
		p.focus = at
	}
}

// edit obeys a key while a value is being typed.
func (c *course) edit(s screen.State, msg tea.KeyMsg) screen.Action {
	text := c.prompt.Text()
	switch {
	case screen.Back.Is(msg), screen.Enter.Is(msg) && text == "":
		c.prompt = nil
	case screen.Enter.Is(msg):
		if err := c.page().lesson.controls(s)[c.page().focus].parse(text); err != nil {
			c.prompt.Hint = fmt.Sprintf("Not that: %v.", err)
			break
		}
		c.prompt = nil
	default:
		c.prompt.Edit(msg)
	}
	return nil
}

func (c *course) startPlaying(s screen.State) screen.Action {
	timeline, ok := c.page().find(s, isTimeline)
	if !ok || !c.page().ready(s) {
		return nil
	}
	if timeline.scale.Position(*timeline.value) < 1 {
		return c.play(s)
	}
	timeline.set(0)
	return c.schedule(timeline)
}

func (c *course) play(s screen.State) screen.Action {
	timeline, _ := c.page().find(s, isTimeline)
	timeline.step(1, false)
	return c.schedule(timeline)
}

// schedule asks for the next tick, unless the timeline has ended, and disowns earlier ones.
func (c *course) schedule(timeline control) screen.Action {
	c.tag++
	if c.playing = *timeline.value != theEnd; !c.playing {
		return nil
	}
	tick := tickMsg{c.tag}
	return screen.Command(tea.Tick(timeline.timeline, func(time.Time) tea.Msg { return tick }))
}

// point obeys the mouse.
func (c *course) point(s screen.State, msg tea.MouseMsg, size screen.Area) {
	clicked, wheel := input.Clicked(msg), input.Wheel(msg)
	if clicked || msg.Action == tea.MouseActionRelease {
		c.dragged = nothing
	}
	switch {
	case c.prompt != nil:
	case clicked && msg.Y == 0:
		first, _, places := c.strip(c.theme, size.Width)
		if k := under(places, msg); k >= 0 {
			c.open(first + k)
		}
	case c.current == Contents:
		c.cursor = max(min(c.cursor+wheel, len(c.pages)-1), 0)
		if k := under(c.contentsPlaces(size), msg); clicked && k >= 0 {
			c.open(k)
		}
	case wheel != 0:
		c.page().lesson.controls(s)[c.page().focus].step(-wheel, false)
	case clicked:
		c.playing, c.command = false, ""
		c.click(s, msg, size)
		fallthrough
	default:
		c.drag(s, msg, size)
	}
}

func under(places []screen.Area, msg tea.MouseMsg) int {
	return slices.IndexFunc(places, func(a screen.Area) bool { return a.Holds(msg) })
}

func (c *course) click(s screen.State, msg tea.MouseMsg, size screen.Area) {
	p := c.page()
	controls := p.lesson.controls(s)
	plan := p.plan(c.theme, controls, size)
	open, isOpen := p.question(s)
	switch k := under(plan.controls, msg); {
	case k >= 0:
		p.focus, p.picking = k, false
		if _, isChoice := controls[k].scale.(choice); isChoice {
			controls[k].turn()
		} else if at := plan.controls[k]; controls[k].isSlider() && controls[k].slider(c.theme).OnTrack(msg.X-at.X, at.Width) {
			c.dragged = k
		}
	case plan.words.Holds(msg) && isOpen && p.quiz.phase == asking:
		_, places := p.quiz.asked(c.theme, open, plan.words.Width-2, true)
		msg.X, msg.Y = msg.X-plan.words.X-1, msg.Y-plan.words.Y-1
		if option := under(places, msg); option >= 0 {
			p.quiz.cursor, p.picking = option, true
			p.quiz.pick()
		}
	case plan.picture.Holds(msg):
		c.dragged = thePicture
	}
}

func (c *course) drag(s screen.State, msg tea.MouseMsg, size screen.Area) {
	p := c.page()
	controls := p.lesson.controls(s)
	plan := p.plan(c.theme, controls, size)
	if picture, ok := p.lesson.(pointed); ok && c.dragged == thePicture && p.ready(s) {
		picture.point(canvas{theme: c.theme, Area: plan.picture}, msg.X-plan.picture.X, msg.Y-plan.picture.Y)
	} else if k := c.dragged; k >= 0 && k < len(controls) && controls[k].isSlider() {
		controls[k].set(controls[k].slider(c.theme).Drag(msg.X-plan.controls[k].X, plan.controls[k].Width).Value)
	}
}
