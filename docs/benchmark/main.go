// Command benchmark measures the figures in docs/performance.md, and prints
// them as Markdown tables. Run it from the top of the repository, on an idle machine:
//
//	go run ./docs/benchmark [-runs N] [-only REGEXP] [-program PATH] [SECTION...]
//
// With no section named, it runs them all. -only picks workloads and studies by name.
// -program names another build for the sections that run gpna as a process. It times glmnet,
// susieR and data.table's fread beside gpna where R has them. The real studies need GPNA_SHARED.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
)

// bench is one run of the benchmark.
type bench struct {
	ctx     context.Context
	runs    int
	only    *regexp.Regexp
	scratch string // a folder for files, removed at the end
	program string // gpna
	peer    *peer  // if set, it has a turn before each run
}

type section struct {
	name string
	run  func(*bench) error
}

var sections = []section{
	{"fit", (*bench).fits},
	{"views", (*bench).views},
	{"read", (*bench).reading},
	{"memory", (*bench).memory},
	{"genotypes", (*bench).genotypes},
	{"growth", (*bench).growth},
	{"tall", (*bench).tall},
	{"tune", (*bench).tuning},
	{"signals", (*bench).signals},
	{"classes", (*bench).classes},
	{"report", (*bench).report},
	{"keys", (*bench).keys},
}

func main() {
	log.SetFlags(0)
	runs := flag.Int("runs", 5, "report the median of `N` runs")
	only := flag.String("only", "", "run only the workloads and studies whose names match `REGEXP`, in any letter case")
	program := flag.String("program", "", "time the gpna at `PATH`, such as an earlier release, in place of a fresh build")
	flag.Parse()
	if err := run(max(*runs, 1), *only, *program, flag.Args()); err != nil {
		log.Fatal("benchmark: ", err)
	}
}

func run(runs int, only, program string, names []string) error {
	pattern, err := regexp.Compile("(?i)" + only)
	if err != nil {
		return fmt.Errorf("-only: %w", err)
	}
	var known []string
	for _, s := range sections {
		known = append(known, s.name)
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return fmt.Errorf("unknown section %q: choose from %q", name, known)
		}
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	scratch, err := os.MkdirTemp("", "gpna-benchmark")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	b := &bench{ctx: ctx, runs: runs, only: pattern, scratch: scratch, program: program}
	if program == "" {
		b.program = filepath.Join(scratch, "gpna.exe")
		if _, err := b.output("go", "build", "-o", b.program, "."); err != nil {
			return err
		}
	}
	fmt.Printf("%s, %s/%s, %d cores, medians of %d runs\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0), runs)
	for _, s := range sections {
		if len(names) == 0 || slices.Contains(names, s.name) {
			if err := s.run(b); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
		}
	}
	return nil
}

// sharedData returns a folder of the reference data, or else says how to supply it.
func sharedData(name string) (folder string, ok bool) {
	shared := os.Getenv("GPNA_SHARED")
	if shared == "" {
		fmt.Println("\nSet GPNA_SHARED to time gpna on real studies.")
	}
	return filepath.Join(shared, "data", name), shared != ""
}

// output runs a program, and returns what it printed.
func (b *bench) output(name string, args ...string) (string, error) {
	out, err := exec.CommandContext(b.ctx, name, args...).Output()
	if failed, ok := err.(*exec.ExitError); ok {
		err = fmt.Errorf("%s: %w\n%s", name, err, failed.Stderr)
	}
	return string(out), err
}
