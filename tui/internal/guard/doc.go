// Package guard tests this program against a record of each release: its
// commands and flags, its JSON keys and CSV columns, its results and its saved
// models. The tests see only what a user's script would. See docs/releases.md.
package guard
