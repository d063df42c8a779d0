package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

// listValue is a flag with a value for each view, between commas.
type listValue[T any] struct {
	target *[]T
	entry  func(*T) pflag.Value
}

// listOf reads each entry as the flag that entry makes would.
func listOf[T any](target *[]T, entry func(*T) pflag.Value) listValue[T] {
	return listValue[T]{target, entry}
}

func (v listValue[T]) Type() string { return "values" }

func (v listValue[T]) String() string { return strings.Trim(fmt.Sprint(*v.target), "[]") }

func (v listValue[T]) Set(text string) error {
	entries := strings.Split(text, ",")
	values := make([]T, len(entries))
	for k, entry := range entries {
		if err := v.entry(&values[k]).Set(strings.TrimSpace(entry)); err != nil {
			return fmt.Errorf("for each view, %w", err)
		}
	}
	*v.target = values
	return nil
}
