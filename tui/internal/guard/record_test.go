package guard

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"flag"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"
)

var (
	recordName    = flag.String("record", "", "record a release under this name, as .ci/record does")
	recordProgram = flag.String("program", "", "the release's binary, for -record")
)

// result is a job with its output.
type result struct {
	job
	// Outputs holds standard output under "stdout", and each file under its path
	// within "out". JSON is as decoded, CSV is a list of rows, and others are nil.
	Outputs map[string]any `json:"outputs"`
}

// perform runs a job, and reads what it wrote.
func (p program) perform(t *testing.T, j job) result {
	t.Helper()
	var stdout string
	for line := range strings.SplitSeq(j.Line, ";") {
		stdout = p.run(t, strings.Fields(line)...)
	}
	r := result{j, map[string]any{"stdout": decodeCSV(stdout)}}
	if strings.Contains(j.Line, "--json") {
		r.Outputs["stdout"] = decodeJSON(t, stdout)
	}
	out := os.DirFS(filepath.Join(p.folder, "out"))
	for _, name := range append(must(fs.Glob(out, j.Name+".*")), must(fs.Glob(out, j.Name+"/*"))...) {
		switch content := string(must(fs.ReadFile(out, name))); path.Ext(name) {
		case ".json":
			r.Outputs[name] = decodeJSON(t, content)
		case ".csv":
			r.Outputs[name] = decodeCSV(content)
		default:
			r.Outputs[name] = nil
		}
	}
	return r
}

func decodeJSON(t *testing.T, text string) (value any) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in:\n%s", err, text)
	}
	return value
}

// decodeCSV gives rows as encoding/json would, or none if the text is not CSV.
func decodeCSV(text string) (rows []any) {
	records, _ := csv.NewReader(strings.NewReader(text)).ReadAll()
	for _, record := range records {
		var row []any
		for _, cell := range record {
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	return rows
}

// keptRows is as much of a table as a record holds.
const keptRows = 13

// abridge drops what no test will compare, to keep the record small.
func (r result) abridge() {
	for name, output := range r.Outputs {
		switch rows, isTable := output.([]any); {
		case isTable && r.Promise == sameKeys:
			r.Outputs[name] = rows[:1]
		case isTable:
			r.Outputs[name] = rows[:min(len(rows), keptRows)]
		default:
			r.Outputs[name] = abridged(output, r.Promise == sameKeys)
		}
	}
}

// abridged keeps, of a list whose values are not compared, the entries that show a new key.
func abridged(value any, keysOnly bool) any {
	switch value := value.(type) {
	case map[string]any:
		for key := range value {
			value[key] = abridged(value[key], keysOnly || unpromised[key])
		}
	case []any:
		kept := []any{}
		for _, entry := range value {
			entry = abridged(entry, keysOnly)
			if !keysOnly || len(keyTypes(append(kept, entry))) > len(keyTypes(kept)) {
				kept = append(kept, entry)
			}
		}
		return kept
	}
	return value
}

func TestRecord(t *testing.T) {
	if *recordName == "" {
		t.Skip("run by .ci/record")
	}
	folder := filepath.Join("testdata", *recordName)
	must(0, os.Mkdir(folder, 0o777)) // a record is never replaced
	writeStudy(filepath.Join(folder, "study"), "", 72, 1)
	writeStudy(filepath.Join(folder, "study"), "new_", 8, 2)
	p := program{*recordProgram, workspace(t, folder)}
	for _, parent := range []string{folder, p.folder} {
		must(0, os.Mkdir(filepath.Join(parent, "saved"), 0o777))
	}
	var results []result
	for _, j := range jobs() {
		r := p.perform(t, j)
		r.abridge()
		results = append(results, r)
		if model, err := os.ReadFile(filepath.Join(p.folder, "out", j.Name+".json")); err == nil {
			for _, parent := range []string{folder, p.folder} {
				must(0, os.WriteFile(filepath.Join(parent, "saved", j.Name+".json"), model, 0o666))
			}
		}
	}
	writeLines(filepath.Join(folder, "results.jsonl"), results)
	writeLines(filepath.Join(folder, "usage.jsonl"), p.usages(t))
}

// workspace returns a copy of a record's folder, for jobs to run in.
func workspace(t *testing.T, record string) string {
	folder := t.TempDir()
	must(0, os.CopyFS(folder, os.DirFS(record)))
	must(0, os.Mkdir(filepath.Join(folder, "out"), 0o777))
	return folder
}

func writeLines[T any](path string, values []T) {
	var content bytes.Buffer
	for _, value := range values {
		must(0, json.NewEncoder(&content).Encode(value))
	}
	must(0, os.WriteFile(path, content.Bytes(), 0o666))
}

func readLines[T any](path string) (values []T) {
	for line := range bytes.Lines(must(os.ReadFile(path))) {
		var value T
		must(0, json.Unmarshal(line, &value))
		values = append(values, value)
	}
	return values
}
