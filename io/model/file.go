package model

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/gpna/gpna/io/safefile"
)

// maxBytes is far above any real model. It stops a stream that never ends.
const maxBytes = 256 << 20

// Write writes the model as indented JSON.
func (m *Model) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(m.file)
}

// Save writes the model to path. If that fails, any old file stays whole.
func (m *Model) Save(path string) error { return safefile.Write(path, m.Write) }

// Load reads a saved model.
func Load(path string) (*Model, error) {
	source, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the model: %w", err)
	}
	defer source.Close()
	m, err := read(source)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

var errNotModel = errors.New("this is not a gpna model; save one with 'gpna fit -o' or 'gpna tune -o'")

func read(r io.Reader) (*Model, error) {
	// An editor on Windows may have added a byte-order mark, or saved UTF-16.
	r = transform.NewReader(io.LimitReader(r, maxBytes), unicode.BOMOverride(transform.Nop))
	var seen bytes.Buffer
	var h header
	err := json.NewDecoder(io.TeeReader(r, &seen)).Decode(&h)
	switch _, unreadable := errors.AsType[*os.PathError](err); {
	case unreadable:
		return nil, errors.Unwrap(err)
	case err != nil && bytes.Contains(seen.Bytes(), []byte(formatName)):
		return nil, damaged(err)
	case h.Format != formatName:
		return nil, errNotModel
	case h.Version > newestVersion:
		return nil, fmt.Errorf("the model has format version %d, but this gpna reads up to version %d; install a newer gpna", h.Version, newestVersion)
	}

	// A misspelt key must not leave a coefficient at zero.
	decoder := json.NewDecoder(bytes.NewReader(seen.Bytes()))
	decoder.DisallowUnknownFields()
	var m Model
	if err = decoder.Decode(&m.file); err == nil {
		err = m.file.check()
	}
	if err == nil {
		err = requireKeys[file](seen.Bytes()[:decoder.InputOffset()])
	}
	if err != nil {
		return nil, damaged(err)
	}
	return &m, nil
}

func damaged(cause error) error {
	return fmt.Errorf("the model is damaged (%w); restore it, or fit it again", cause)
}
