package main

import (
	"bufio"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"

	"github.com/gpna/gpna/engine"
)

//go:embed peers.R
var peersScript []byte

// peer times a job of peers.R. The time is NaN if R or the package is not installed.
func (b *bench) peer(job string, args ...any) (seconds, error) {
	script := filepath.Join(b.scratch, "peers.R")
	if err := os.WriteFile(script, peersScript, 0o666); err != nil {
		return 0, err
	}
	words := []string{script, strconv.Itoa(b.runs), job}
	for _, arg := range args {
		words = append(words, fmt.Sprint(arg))
	}
	out, err := b.output("Rscript", words...)
	if errors.Is(err, exec.ErrNotFound) {
		return seconds(math.NaN()), nil
	} else if err != nil {
		return 0, err
	}
	elapsed, err := strconv.ParseFloat(out, 64)
	return seconds(elapsed), err
}

// glmnet times a lasso path on the views side by side, up to their total size.
func (b *bench) glmnet(w workload, data *engine.Data) (seconds, error) {
	return b.peerOn(w, data, "glmnet", w.Family, w.Samples, w.total().Size)
}

// peerOn is peer, with a file of the workload's data as the first argument.
func (b *bench) peerOn(w workload, data *engine.Data, job string, args ...any) (seconds, error) {
	events := make([]float64, w.Samples)
	for i, event := range data.Outcome.Event {
		if event {
			events[i] = 1
		}
	}
	columns := [][]float64{data.Outcome.Y, events}
	for _, v := range engine.EachView(data.NumViews()) {
		view := data.View(v)
		for j := range view.Cols() {
			columns = append(columns, view.Column(j))
		}
	}
	path := filepath.Join(b.scratch, "study.bin")
	defer os.Remove(path)
	err := writeFile(path, func(out *bufio.Writer) {
		for _, column := range columns {
			_ = binary.Write(out, binary.NativeEndian, column) // the writer keeps its error
		}
	})
	if err != nil {
		return 0, err
	}
	return b.peer(job, append([]any{path}, args...)...)
}

func writeFile(path string, fill func(*bufio.Writer)) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(file, 1<<20)
	fill(out)
	return errors.Join(out.Flush(), file.Sync(), file.Close())
}
