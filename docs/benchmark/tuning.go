package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/gpna/gpna/engine"
)

// suite is the nine real studies. Each is a folder of view_*.csv.gz and outcome.csv, with their samples in one order.
var suite = []realStudy{
	{"labor_onset", engine.Linear, true},
	{"gdsc_mek", engine.Linear, false},
	{"ssi", engine.Logistic, false},
	{"cll_ighv", engine.Logistic, false},
	{"crc_sinha", engine.Logistic, false},
	{"ibd_prism", engine.Multinomial, false},
	{"infant_diet", engine.Multinomial, true},
	{"glioma_os", engine.Cox, false},
	{"aml_os", engine.Cox, false},
}

type realStudy struct {
	name    string
	family  engine.Family
	grouped bool
}

// timeCommand times the whole process of one of gpna's commands on a study's folder.
func (b *bench) timeCommand(command string, study realStudy, folder string) (seconds, error) {
	views, err := filepath.Glob(filepath.Join(folder, "view_*"))
	if err != nil {
		return 0, err
	}
	outcome := []string{"--response", "y", "--family", string(study.family)}
	if study.family == engine.Cox {
		outcome = []string{"--time", "time", "--event", "event"}
	}
	if study.grouped {
		outcome = append(outcome, "--group", "group")
	}
	return b.time(func() error {
		_, err := b.output(b.program, slices.Concat([]string{command}, views, []string{filepath.Join(folder, "outcome.csv")}, outcome)...)
		return err
	})
}

// tuning times the whole of gpna tune, beside one 5-fold cv.glmnet on a matrix in memory.
func (b *bench) tuning() error { return b.onSuite("tune", "cv.glmnet", "cv.glmnet") }

// onSuite times a command on each real study, in turns with a job of peers.R.
func (b *bench) onSuite(command, job, peerName string) error {
	root, ok := sharedData("suite")
	if !ok {
		return nil
	}
	t := table{header: []string{peerName, "`gpna " + command + "`"}}
	var logRatios float64
	for _, study := range suite {
		if !b.only.MatchString(study.name) {
			continue
		}
		var ours seconds
		folder := filepath.Join(root, study.name)
		peer, err := b.beside([]any{job, folder, study.family}, func(b *bench) (err error) {
			ours, err = b.timeCommand(command, study, folder)
			return err
		})
		if err != nil {
			return err
		}
		t.rows = append(t.rows, []string{"`" + study.name + "`", peer.String(), ours.against(ours/peer, "%.2f times as long")})
		logRatios += math.Log(float64(ours / peer))
	}
	if mean := math.Exp(logRatios / float64(len(t.rows))); !math.IsNaN(mean) {
		t.rows = append(t.rows, []string{"Geometric mean", "", fmt.Sprintf("%.2f times as long", mean)})
	}
	t.print()
	return nil
}
