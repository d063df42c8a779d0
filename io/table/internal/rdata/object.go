// Package rdata reads R's serialisation format, versions 2 and 3, as described
// in "R Internals". It keeps data, steps over code, and evaluates nothing.
package rdata

import (
	"math"
	"slices"
)

// Kind is what an Object holds.
type Kind int

// The kinds.
const (
	Other Kind = iota // NULL, code, raw bytes and complex numbers
	Logical
	Integer
	Real
	String
	// List is a list, a pairlist, an environment or the slots of an S4 object.
	List
	symbol
)

// pageSize is how many numbers are allocated at a time, so that a false length
// costs no more memory than the bytes that follow it.
const pageSize = 256 << 10

// Object is one R value. A nil *Object is NULL.
type Object struct {
	Kind Kind
	// Strings holds a character vector, with "" for NA. The bytes are as stored.
	Strings []string
	// Items holds a list.
	Items []*Object

	tags       []string // the names of a pairlist's or an environment's items
	attributes *Object

	environment, s4 bool

	// Numbers are in pages, or else count up from first in steps of step.
	length      int
	pages       [][]float64
	first, step float64
}

// Len returns the number of elements.
func (o *Object) Len() int {
	if o == nil {
		return 0
	}
	return max(o.length, len(o.Strings), len(o.Items))
}

// IsNumeric tells whether Number may be called.
func (o *Object) IsNumeric() bool { return o != nil && o.Kind >= Logical && o.Kind <= Real }

// IsVector tells whether the object holds numbers or strings.
func (o *Object) IsVector() bool { return o.IsNumeric() || o != nil && o.Kind == String }

// Number returns element k of a numeric vector. NA is NaN.
func (o *Object) Number(k int) float64 {
	if o.pages == nil {
		return o.first + float64(k)*o.step
	}
	if page := o.pages[k/pageSize]; page != nil {
		return page[k%pageSize]
	}
	return math.NaN()
}

// Bytes returns the memory that the object's numbers take.
func (o *Object) Bytes() (bytes int64) {
	if o == nil {
		return 0
	}
	for _, page := range o.pages {
		bytes += 8 * int64(len(page))
	}
	return bytes
}

// Release frees the numbers before element k, and returns their bytes. Any that
// it frees read as NA afterwards.
func (o *Object) Release(k int) (bytes int64) {
	done := min(k/pageSize, len(o.pages))
	if k == o.length {
		done = len(o.pages)
	}
	for p := done - 1; p >= 0 && o.pages[p] != nil; p-- {
		bytes, o.pages[p] = bytes+8*int64(len(o.pages[p])), nil
	}
	return bytes
}

// IsEnvironment tells whether a List is an environment, the one kind that can hold itself.
func (o *Object) IsEnvironment() bool { return o != nil && o.environment }

// IsS4 tells whether a List's items are the slots of an S4 object.
func (o *Object) IsS4() bool { return o != nil && o.s4 }

// IsList tells whether the object is a plain list.
func (o *Object) IsList() bool { return o != nil && o.Kind == List && !o.environment && !o.s4 }

// NewStrings returns a character vector.
func NewStrings(texts []string) *Object { return &Object{Kind: String, Strings: texts} }

// NewNumbers returns a vector of doubles.
func NewNumbers(numbers []float64) *Object {
	return &Object{Kind: Real, length: len(numbers), pages: slices.Collect(slices.Chunk(numbers, pageSize))}
}

// Text returns element k as R's as.character would, or "" if it is NA or not there.
func (o *Object) Text(k int) string {
	switch {
	case !o.IsVector() || k < 0 || k >= o.Len():
		return ""
	case o.Kind == String:
		return o.Strings[k]
	case math.IsNaN(o.Number(k)):
		return ""
	}
	if levels := o.Attribute("levels"); levels.IsVector() && o.Inherits("factor") {
		return levels.Text(int(o.Number(k)) - 1)
	}
	return numberText(o.Number(k), o.Kind, 0)
}

// Attribute returns an attribute or a slot, or nil.
func (o *Object) Attribute(name string) *Object {
	if o != nil && o.attributes != nil {
		if k := slices.Index(o.attributes.tags, name); k >= 0 && !o.attributes.Items[k].isNullSlot() {
			return o.attributes.Items[k]
		}
	}
	return nil
}

// isNullSlot tells whether this is the symbol that stands for NULL in a slot.
func (o *Object) isNullSlot() bool {
	return o != nil && o.Kind == symbol && o.Strings[0] == "\x01NULL\x01"
}

// Named returns the item of a list or an environment that has a name, or nil.
func (o *Object) Named(name string) *Object {
	if k := slices.Index(o.Names(), name); k >= 0 {
		return o.Item(k)
	}
	return nil
}

// Item returns element k of a list, or nil.
func (o *Object) Item(k int) *Object {
	if o == nil || k >= len(o.Items) {
		return nil
	}
	return o.Items[k]
}

// Names returns the names of a list's items. It may be shorter than the list.
func (o *Object) Names() []string {
	if o == nil {
		return nil
	}
	if names := o.Attribute("names"); names != nil && !o.s4 {
		return names.Strings
	}
	return o.tags
}

// Class returns the object's first class, or "".
func (o *Object) Class() string { return o.Attribute("class").Text(0) }

// Inherits tells whether class is among the object's classes, or among the S3
// classes that its S4 class extends.
func (o *Object) Inherits(class string) bool {
	has := func(classes *Object) bool { return classes != nil && slices.Contains(classes.Strings, class) }
	return has(o.Attribute("class")) || has(o.Attribute(".S3Class"))
}
