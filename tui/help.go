package tui

import (
	"cmp"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/gpna/gpna/tui/internal/layout"
	"github.com/gpna/gpna/tui/internal/screen"
)

// help is the keys and the words of the screen that it was called from. A search covers every screen.
type help struct {
	pager   screen.Pager
	finding *screen.Prompt // nil unless the search is being typed
	filter  string
}

// press reports whether the key closes the help.
func (h *help) press(msg tea.KeyMsg) (closed bool) {
	switch {
	case screen.Back.Is(msg) && (h.finding != nil || h.filter != ""):
		*h = help{}
	case h.finding != nil && screen.Enter.Is(msg):
		h.finding = nil
	case h.finding != nil && msg.Type != tea.KeyUp && msg.Type != tea.KeyDown:
		h.finding.Edit(msg)
		h.filter, h.pager = h.finding.Text(), screen.Pager{}
	case screen.Find.Is(msg):
		h.finding = screen.NewPrompt(h.filter, "")
	default:
		h.pager.Update(msg)
		return screen.Back.Is(msg) || helpKey.Is(msg) || quitKey.Is(msg)
	}
	return false
}

// sharedTerms are those of the status line.
var sharedTerms = []screen.Term{
	{Name: "held out", Meaning: "Judged on samples that the fit never saw, by cross-validation."},
	{Name: "optimistic", Meaning: "Held out, but those samples also helped you or the search to choose the settings. Evaluate has an honest figure."},
	{Name: "skill", Meaning: "The share of held-out error that the features remove: 0 is no help, and 1 is perfect."},
	{Name: "alone", Meaning: "A view's own score, rescaled to predict where the others are not measured."},
	{Name: "untaught", Meaning: "The skill of the best panel that the measured views make with no help from the others."},
	{Name: "agree r", Meaning: "The correlation of the views' scores on the training samples."},
}

func keyTerms(keys []screen.Key) (terms []screen.Term) {
	for _, k := range keys {
		if k.Label != "" {
			terms = append(terms, screen.Term{Name: k.Label, Meaning: cmp.Or(k.Long, k.Short)})
		}
	}
	return terms
}

func (h *help) view(e *explorer, size screen.Area) string {
	theme, s := e.theme, e.session.State
	var sections []screen.Section
	add := func(title string, terms []screen.Term) {
		part := screen.Section{Title: theme.Title.Render(title)}
		for _, term := range terms {
			if strings.Contains(strings.ToLower(term.Name+" "+term.Meaning), strings.ToLower(h.filter)) {
				part.Entries = append(part.Entries, screen.Entry{Label: theme.Accent.Render(term.Name), Text: theme.Text.Render(term.Meaning)})
			}
		}
		if part.Entries != nil {
			sections = append(sections, part)
		}
	}
	here := e.tabs[e.tab]
	var screens []screen.Term
	for k, t := range e.tabs {
		screens = append(screens, screen.Term{Name: jumpKey.Names[k] + " " + t.title, Meaning: t.question})
	}
	add("Keys here", keyTerms(here.Keys(s)))
	add("Screens", screens)
	add("Keys everywhere", keyTerms(shellKeys))
	add("Words", append(here.Terms(s), sharedTerms...))
	for k, t := range e.tabs {
		if h.filter != "" && k != e.tab {
			add("On the "+t.title+" screen", append(keyTerms(t.Keys(s)), t.Terms(s)...))
		}
	}
	box, lines := layout.Box{Title: "Help: " + here.title}, []string{theme.Muted.Render(" Nothing in the help has those words.")}
	if sections != nil {
		lines = screen.Flow(sections, size.Width)
	}
	if h.finding != nil {
		box.Note = theme.Accent.Render("/") + h.finding.View(theme, size.Width/2)
	} else if h.filter != "" {
		box.Note = "/" + h.filter
	}
	return h.pager.View(theme, size, box, lines)
}
