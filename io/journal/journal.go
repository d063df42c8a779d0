// Package journal saves the finished fits of one of the paper's experiments, so
// that an interrupted run can resume.
package journal

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/reproduce"
	"github.com/gpna/gpna/io/safefile"
)

// Journal is a CSV file with a line for every finished fit of an experiment,
// from which an interrupted run resumes. Lines from another version of the
// program, seed or data are kept, but not used.
type Journal struct {
	path    string
	origin  []string // the first fields of this run's lines
	records [][]string
	lines   map[reproduce.Key]int // of this run, in records
	trials  []reproduce.Trial
	unsaved bool
	saved   time.Time
}

// saveInterval keeps quick fits from waiting on the disk. It is the most work
// that a crash can lose, besides the fit then running.
const saveInterval = 2 * time.Second

var header = []string{
	"version", "seed", "data", "method", "stop", "s1", "s2", "repeat", "iterations", "rho", "b", "c", "seconds",
	"error", "error_whole", "ccv", "loss", "held_out_error", "held_out_error_whole", "held_out_ccv", "held_out_loss",
}

// numericFields lists the places of a trial's whole and real numbers, in the header's order.
func numericFields(t *reproduce.Trial) ([]*int, []*float64) {
	return []*int{&t.Size[engine.X], &t.Size[engine.Z], &t.Repeat, &t.Iterations}, []*float64{
		&t.Rho, &t.B, &t.C, &t.Seconds,
		&t.Training.Paper, &t.Training.PaperWhole, &t.Training.CCV, &t.Training.Whole,
		&t.Test.Paper, &t.Test.PaperWhole, &t.Test.CCV, &t.Test.Whole,
	}
}

// Open reads the file at path, if there is one.
func Open(path, version string, plan *reproduce.Plan) (*Journal, error) {
	j := &Journal{
		path:    path,
		origin:  []string{version, strconv.FormatUint(plan.Seed, 10), plan.Checksum()},
		records: [][]string{header},
		lines:   map[reproduce.Key]int{},
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return j, nil
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	if err := j.read(file); err != nil {
		return nil, fmt.Errorf("cannot resume from %s (%w): move it away, or choose another folder with -o", path, err)
	}
	return j, nil
}

func (j *Journal) read(r io.Reader) (err error) {
	if j.records, err = csv.NewReader(r).ReadAll(); err != nil {
		return err
	}
	if len(j.records) == 0 || !slices.Equal(j.records[0], header) {
		return errors.New("it is not a list of gpna's trials")
	}
	for k, record := range j.records[1:] {
		if !slices.Equal(record[:len(j.origin)], j.origin) {
			continue
		}
		trial, err := parseTrial(record[len(j.origin):])
		if err != nil {
			return fmt.Errorf("line %d: %w", k+2, err)
		}
		j.trials, j.lines[trial.Key] = append(j.trials, trial), k+1
	}
	return nil
}

func parseTrial(fields []string) (t reproduce.Trial, err error) {
	t.Method, t.Stop = fields[0], engine.Stop(fields[1])
	wholes, reals := numericFields(&t)
	for k, field := range fields[2:] {
		switch {
		case k < len(wholes):
			*wholes[k], err = strconv.Atoi(field)
		case field == "":
			*reals[k-len(wholes)] = math.NaN()
		default:
			*reals[k-len(wholes)], err = strconv.ParseFloat(field, 64)
		}
		if err != nil {
			return t, fmt.Errorf("%q is not a number", field)
		}
	}
	return t, nil
}

// Trials returns the fits that the file held for this version, seed and data.
func (j *Journal) Trials() []reproduce.Trial { return j.trials }

// Add records a fit, in place of any earlier one like it. It saves the file,
// unless that has only just been done.
func (j *Journal) Add(t reproduce.Trial) error {
	record := slices.Concat(j.origin, []string{t.Method, string(t.Stop)})
	wholes, reals := numericFields(&t)
	for _, value := range wholes {
		record = append(record, strconv.Itoa(*value))
	}
	for _, value := range reals {
		field := "" // an undefined value
		if !math.IsNaN(*value) {
			field = strconv.FormatFloat(*value, 'g', -1, 64)
		}
		record = append(record, field)
	}
	if line, ok := j.lines[t.Key]; ok {
		j.records[line] = record
	} else {
		j.lines[t.Key], j.records = len(j.records), append(j.records, record)
	}
	j.unsaved = true
	if time.Since(j.saved) < saveInterval {
		return nil
	}
	return j.Save()
}

// Save writes any fits that the file lacks. If it fails, the old file stays whole.
func (j *Journal) Save() error {
	if !j.unsaved {
		return nil
	}
	err := safefile.Write(j.path, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(j.records) })
	j.unsaved, j.saved = err != nil, time.Now()
	return err
}
