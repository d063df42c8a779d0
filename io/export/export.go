// Package export hands a study and its model over to R: the joined tables, the
// effects, each sample's held-out figures, and a script that scores samples in base R.
package export

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/review"
	"github.com/gpna/gpna/engine/samples"
	"github.com/gpna/gpna/engine/validate"
	"github.com/gpna/gpna/io/internal/cell"
	"github.com/gpna/gpna/io/report"
	"github.com/gpna/gpna/io/safefile"
	"github.com/gpna/gpna/io/study"
)

// Script is the name of the R script, by which a folder is known for an export.
const Script = "score.R"

// components is how many principal components each view gets.
const components = 5

// handover is all that the files are made from.
type handover struct {
	study      *study.Study
	data       *engine.Data // as analysed, with any batches corrected
	fit        *engine.Fit
	heldOut    *validate.Result
	components []*samples.Components // by view
	progress   func(stage string, done, total int)
}

// Files returns the files of a model that was made from a study's design, for safefile.WriteFolder.
// If heldOut is nil, the model's procedure is validated first. Progress, which may be nil, also follows the writing.
func Files(ctx context.Context, st *study.Study, design *engine.Design, m *validate.Model, heldOut *validate.Result,
	progress func(stage string, done, total int)) (files []safefile.File, err error) {
	if progress == nil {
		progress = func(string, int, int) {}
	}
	h := handover{study: st, data: design.Data(), fit: m.Fit, heldOut: heldOut, progress: progress}
	if heldOut == nil {
		h.heldOut, err = review.HeldOut(ctx, design, m, func(at validate.Progress) { progress("Cross-validating", at.Done, at.Total) })
		if err != nil {
			return nil, err
		}
	}
	h.components, err = samples.ProjectViews(ctx, design, components, samples.AllFeatures, func(done, total int) { progress("Mapping the samples", done, total) })
	if err != nil {
		return nil, err
	}
	for _, v := range engine.EachView(st.NumViews()) {
		files = append(files, safefile.File{Name: viewFile(v), Fill: func(w io.Writer) error { return h.writeView(ctx, w, v) }})
	}
	return append(files,
		safefile.File{Name: "outcome.csv", Fill: h.writer(h.outcomeColumns())},
		safefile.File{Name: "effects.csv", Fill: report.Fit{Study: st, Fit: m.Fit}.WriteEffects},
		safefile.File{Name: "samples.csv", Fill: h.writer(h.sampleColumns())},
		safefile.File{Name: Script, Fill: h.writeScript},
	), nil
}

// viewFile goes by number, as a view's name need not suit a file.
func viewFile(v engine.View) string { return fmt.Sprintf("view%d.csv", v+1) }

// column is one column of a table that has a row for each sample.
type column struct {
	name string
	cell func(row int) string
}

func numbers(name string, values []float64) column {
	return column{name, func(i int) string { return cell.Number(values[i]) }}
}

func texts(name string, text func(row int) string) column {
	return column{name, func(i int) string { return cell.Text(text(i)) }}
}

// writer puts the samples' IDs before some columns.
func (h handover) writer(columns []column) func(io.Writer) error {
	id := "sample"
	for slices.ContainsFunc(columns, func(c column) bool { return c.name == id }) {
		id += "_id"
	}
	columns = slices.Insert(columns, 0, texts(id, func(i int) string { return h.study.Samples[i] }))
	return func(w io.Writer) error {
		out, record := csv.NewWriter(w), make([]string, len(columns))
		for k, c := range columns {
			record[k] = cell.Text(c.name)
		}
		err := out.Write(record)
		for i := 0; err == nil && i < len(h.study.Samples); i++ {
			for k, c := range columns {
				record[k] = c.cell(i)
			}
			err = out.Write(record)
		}
		out.Flush()
		return out.Error()
	}
}

func (h handover) writeView(ctx context.Context, w io.Writer, v engine.View) error {
	const rowsPerReport = 64
	values, columns := h.data.View(v), []column(nil)
	for j, name := range h.study.View(v).Features {
		columns = append(columns, column{name, func(i int) string {
			if j == 0 && i%rowsPerReport == 0 {
				h.progress("Writing", int(v)*values.Rows()+i, h.data.NumViews()*values.Rows())
			}
			return cell.Number(values.At(i, j))
		}})
	}
	return h.writer(columns)(cancellable{ctx, w})
}

// cancellable fails once its context has ended.
type cancellable struct {
	ctx context.Context
	io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.Writer.Write(p)
}
