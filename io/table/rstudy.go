package table

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gpna/gpna/io/table/internal/rclass"
)

// ErrNoStudy is ReadStudy's error for a file that holds no Bioconductor container.
var ErrNoStudy = errors.New("it is not a MultiAssayExperiment, SummarizedExperiment or ExpressionSet")

// ReadStudy reads a whole MultiAssayExperiment, SummarizedExperiment or
// ExpressionSet: a table for each experiment, and last the table of samples.
// within names the object, and may be "" if the file has only one.
func (r *Reader) ReadStudy(ctx context.Context, path, within string) (*File, error) {
	whole := *r
	whole.study = &studyRequest{}
	file, err := whole.Read(ctx, path, within)
	if err == nil {
		file.Parts = whole.study.parts
	}
	return file, err
}

// studyRequest makes a Reader take a file's one part for a study.
type studyRequest struct {
	parts []string // the name of each table that was found
}

// findStudy returns the container that a name means.
func (f rFile) findStudy(name string) (rPart, error) {
	at, rest := f.follow(name)
	if rest != "" {
		_, err := f.find(name)
		return rPart{}, err
	}
	found := at.search(f.workspace && at.path == "", func(p rPart) []rPart {
		if p.isContainer() {
			return nil
		}
		return p.members()
	})
	switch found = slices.DeleteFunc(found, rPart.isTable); len(found) {
	case 0:
		return rPart{}, ErrNoStudy
	case 1:
		return found[0], nil
	}
	return rPart{}, fmt.Errorf("choose a study, as FILE:NAME; it holds %s", listParts(found))
}

func (r *Reader) readRStudy(ctx context.Context, f rFile, name string) ([]*Table, error) {
	container, err := f.findStudy(name)
	if err != nil {
		return nil, err
	}
	members := container.members()
	experiments := members[:len(members)-1]
	if !rclass.IsMultiAssay(container.object) {
		assay, err := container.measurements()
		if err != nil {
			return nil, err
		}
		experiments = append([]rPart{assay}, slices.DeleteFunc(experiments, rPart.isTable)...)
	}
	var parts []rPart
	var warnings []string
	for _, experiment := range experiments {
		assay, err := experiment.measurements()
		if err != nil {
			return nil, err
		}
		if reason := assay.whyNoView(); reason != "" {
			warnings = append(warnings, fmt.Sprintf("left out the experiment %s: %s", Shorten(experiment.path), reason))
		} else {
			parts, r.study.parts = append(parts, assay), append(r.study.parts, experiment.path)
		}
	}
	if len(parts) == 0 {
		return nil, fmt.Errorf("it has no experiment with a matrix of numbers%s", firstOf(warnings))
	}
	samples := container.sampleTable()
	r.study.parts = append(r.study.parts, samples.path)
	tables, err := r.rTables(ctx, append(parts, samples))
	if err == nil {
		last := tables[len(tables)-1]
		last.Warnings = append(last.Warnings, warnings...)
	}
	return tables, err
}

func firstOf(warnings []string) string {
	if len(warnings) == 0 {
		return ""
	}
	return " (" + warnings[0] + ")"
}

// whyNoView says why an assay cannot be a view, or returns "".
func (p rPart) whyNoView() string {
	if !p.isTable() {
		return fmt.Sprintf("it is a %s, not a matrix", Shorten(Clean(p.object.Class())))
	}
	switch frame, err := rclass.Flatten(p.object, ""); {
	case errors.Is(err, rclass.ErrDelayed):
		return err.Error()
	case err != nil: // reading it reports the damage
	case frame.Rows == 0 || frame.Cols == 0:
		return "it is empty"
	case !slices.ContainsFunc(frame.Blocks, rclass.Block.HasNumbers):
		return "it holds text"
	}
	return ""
}
