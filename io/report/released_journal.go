package report

import (
	"github.com/gpna/gpna/engine/reproduce"
	"github.com/gpna/gpna/io/journal"
)

// Journal is the file from which an experiment resumes.
//
// Deprecated: use [journal.Journal].
type Journal struct{ journal.Journal }

// OpenJournal reads the file at path, if there is one.
//
// Deprecated: use [journal.Open].
func OpenJournal(path, version string, plan *reproduce.Plan) (*Journal, error) {
	j, err := journal.Open(path, version, plan)
	if err != nil {
		return nil, err
	}
	return &Journal{*j}, nil
}
