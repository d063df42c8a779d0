package label

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
)

// Operator is how a Condition tests a value.
type Operator string

// The operators.
const (
	Is      Operator = "="
	IsNot   Operator = "!="
	Below   Operator = "<"
	AtMost  Operator = "<="
	Above   Operator = ">"
	AtLeast Operator = ">="
)

// Orders tells whether the operator compares sizes, and so takes one number.
func (o Operator) Orders() bool { return o != Is && o != IsNot }

// Holds applies an operator that Orders.
func (o Operator) Holds(x, bound float64) bool {
	return x < bound && (o == Below || o == AtMost) || x > bound && (o == Above || o == AtLeast) || x == bound && (o == AtMost || o == AtLeast)
}

// Condition is a column, an operator and a value. After = or != that may be a list with commas.
type Condition struct {
	Column   string
	Operator Operator
	Values   string
}

var operator = pattern.New(`!=|<=|>=|[=<>]`)

// Readings lists the ways to split a condition, the shortest column first. There
// are several for age>65=yes, whose column may be age>65, and none if it is malformed.
func Readings(text string) (readings []Condition) {
	for _, at := range operator.Regexp().FindAllStringIndex(text, -1) {
		c := Condition{strings.TrimSpace(text[:at[0]]), Operator(text[at[0]:at[1]]), strings.TrimSpace(text[at[1]:])}
		if c.Column != "" && c.Values != "" {
			readings = append(readings, c)
		}
		if c.Operator == Is || c.Operator == IsNot {
			break
		}
	}
	return readings
}

// ParseCondition splits a condition after the longest name that is a column.
// ok is false if it is malformed.
func ParseCondition(text string, isColumn func(name string) bool) (c Condition, ok bool) {
	readings := Readings(text)
	for _, c = range slices.Backward(readings) {
		if isColumn(c.Column) {
			break
		}
	}
	return c, readings != nil
}

// UnknownValue is the error for a value that is none of a column's classes.
type UnknownValue struct {
	Column, Value string
	Classes       Classes
}

func (e *UnknownValue) Error() string {
	return fmt.Sprintf("no sample has %s = %q; its values are %v", e.Column, e.Value, e.Classes)
}

// Choose returns the places of the classes that the condition names. Each of
// its values must be one of them.
func (c Condition) Choose(classes Classes) (chosen []int, err error) {
	// A comma in a number is a decimal mark only if the text is no list of classes.
	items := SplitList(c.Values, func(item string) bool {
		_, numeric := Number(item)
		return !(numeric && strings.Contains(item, ",")) && classes.Find(item) >= 0
	})
	for _, item := range items {
		chosen = append(chosen, classes.Find(item))
	}
	whole, unknown := classes.Find(c.Values), slices.Index(chosen, -1)
	switch {
	case unknown >= 0 && whole >= 0:
		return []int{whole}, nil
	case unknown >= 0:
		return nil, &UnknownValue{c.Column, items[unknown], classes}
	case whole >= 0 && !slices.Contains(chosen, whole):
		return nil, fmt.Errorf("%s = %s could be one number or a list; write %s or %q", c.Column, c.Values, Key(c.Values), strings.Join(items, ", "))
	}
	return chosen, nil
}

// SplitList parts a list at its commas, except those in double quotes or inside
// an item that is known.
func SplitList(text string, known func(item string) bool) (items []string) {
	if known(text) {
		return []string{text}
	}
	if strings.Contains(text, `"`) {
		reader := csv.NewReader(strings.NewReader(text))
		reader.TrimLeadingSpace = true
		if record, err := reader.Read(); err == nil {
			return record
		}
	}
	for pieces := strings.Split(text, ","); len(pieces) > 0; {
		n := len(pieces)
		for n > 1 && !known(strings.Join(pieces[:n], ",")) {
			n--
		}
		items, pieces = append(items, strings.TrimSpace(strings.Join(pieces[:n], ","))), pieces[n:]
	}
	return items
}

// JoinList writes names as one CSV record, which is how list flags are read.
func JoinList(names []string) string {
	fields := make([]string, len(names))
	for k, name := range names {
		if strings.ContainsAny(name, `,"`) {
			name = `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
		}
		fields[k] = name
	}
	return strings.Join(fields, ",")
}

// JoinValues is JoinList for Choose, which could take two whole numbers for one with a decimal comma.
func JoinValues(values []string) string {
	list := JoinList(values)
	if _, numeric := Number(list); numeric {
		return strings.Join(values, ", ")
	}
	return list
}
