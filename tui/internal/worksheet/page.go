package worksheet

import (
	_ "embed"
	"encoding/json"
	"html/template"
	"io"
	"slices"

	"github.com/gpna/gpna/io/safefile"
)

//go:embed page.html
var pageSource string

var page = template.Must(template.New("page").Funcs(template.FuncMap{
	"number": number,
	"next":   func(k int) int { return k + 1 },
	"twice":  func(k int) int { return 2 * k },
	"answer": func(answer any) string {
		if values, ok := answer.([]float64); ok {
			return vector(values)
		}
		return number(answer.(float64))
	},
}).Parse(pageSource))

// Files returns the page of questions, the page of solutions and answers.json.
func (s *Sheet) Files() []safefile.File {
	html := func(solved bool) func(io.Writer) error {
		return func(w io.Writer) error {
			k := slices.IndexFunc(s.Questions, func(q Question) bool { return q.X != nil })
			return page.Execute(w, map[string]any{"Sheet": s, "Solved": solved, "Problem": s.Questions[k]})
		}
	}
	return []safefile.File{
		{Name: "questions.html", Fill: html(false)},
		{Name: "solutions.html", Fill: html(true)},
		{Name: "answers.json", Fill: func(w io.Writer) error {
			encoder := json.NewEncoder(w)
			encoder.SetIndent("", "  ")
			return encoder.Encode(s)
		}},
	}
}
