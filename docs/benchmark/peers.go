package main

import (
	"bufio"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/gpna/gpna/engine"
)

//go:embed peers.R
var peersScript []byte

// peer is R, with a job of peers.R loaded and warm. It runs the job once for each line that it is sent.
type peer struct {
	process  *exec.Cmd
	requests io.WriteCloser
	answers  io.Reader
	times    []seconds
}

// beside has a job of peers.R take turns with the runs that ours makes, so that a slow
// spell of the machine falls on both. It returns the peer's median time, which is NaN
// if R or the package is not installed.
func (b *bench) beside(job []any, ours func(*bench) error) (seconds, error) {
	p, err := b.startPeer(job)
	if errors.Is(err, exec.ErrNotFound) {
		return seconds(math.NaN()), ours(b)
	} else if err != nil {
		return 0, err
	}
	paired := *b
	paired.peer = p
	if err := errors.Join(ours(&paired), p.stop()); err != nil {
		return 0, err
	}
	return median(p.times), nil
}

func (b *bench) startPeer(job []any) (p *peer, err error) {
	words := []string{filepath.Join(b.scratch, "peers.R")}
	if err := os.WriteFile(words[0], peersScript, 0o666); err != nil {
		return nil, err
	}
	for _, word := range job {
		words = append(words, fmt.Sprint(word))
	}
	p = &peer{process: exec.CommandContext(b.ctx, "Rscript", words...)}
	p.process.Stderr = new(strings.Builder)
	if p.requests, err = p.process.StdinPipe(); err != nil {
		return nil, err
	}
	if p.answers, err = p.process.StdoutPipe(); err != nil {
		return nil, err
	}
	return p, p.process.Start()
}

func (p *peer) run() error {
	var elapsed seconds
	_, err := fmt.Fprintln(p.requests)
	if err == nil {
		_, err = fmt.Fscanln(p.answers, &elapsed)
	}
	if err != nil {
		return fmt.Errorf("waiting for the time from R: %w", err)
	}
	p.times = append(p.times, elapsed)
	return nil
}

func (p *peer) stop() error {
	p.requests.Close()
	if err := p.process.Wait(); err != nil {
		return fmt.Errorf("running Rscript: %w\n%s", err, p.process.Stderr)
	}
	return nil
}

// writeForPeer saves a workload's data as peers.R reads it, over any that was saved before.
func (b *bench) writeForPeer(w workload, data *engine.Data) (path string, err error) {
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
	path = filepath.Join(b.scratch, "study.bin")
	return path, writeFile(path, func(out *bufio.Writer) {
		for _, column := range columns {
			_ = binary.Write(out, binary.NativeEndian, column) // the writer keeps its error
		}
	})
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
