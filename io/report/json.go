// Package report presents results as text, JSON, CSV, figures and HTML.
package report

import (
	"encoding/json"
	"io"
)

// Number is a float64 that JSON can always hold: NaN and ±Inf become null.
type Number float64

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	if !finite(float64(n)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// WriteJSON writes one indented value and a newline.
func WriteJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
