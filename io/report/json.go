// Package report presents results as text, JSON, CSV, figures and HTML.
package report

import (
	"encoding/json"
	"io"
)

// jsonNumber is a float64 that JSON can always hold: NaN and ±Inf become null.
type jsonNumber float64

// MarshalJSON implements json.Marshaler.
func (n jsonNumber) MarshalJSON() ([]byte, error) {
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
