// Package noquery keeps bubbletea from asking the terminal for its background
// colour before main starts. A terminal that does not answer would hold up
// every command for five seconds.
//
// Bubbletea skips the question when TERM is "dumb". Go initialises packages in
// the order of their import paths, as soon as their own imports are ready, so
// this one runs before "os", and hence before bubbletea, provided that it
// imports nothing but syscall.
package noquery

import "syscall"

var term, hadTerm = syscall.Getenv("TERM")

func init() { _ = syscall.Setenv("TERM", "dumb") }

// Restore puts TERM back. Call it from the init of a package that imports bubbletea.
func Restore() {
	if hadTerm {
		_ = syscall.Setenv("TERM", term)
	} else {
		_ = syscall.Unsetenv("TERM")
	}
}
