package rdata

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// stream reads the format's integers, doubles and strings. After an error it
// keeps that error and returns zeros, so callers check once for each item.
type stream struct {
	from *bufio.Reader
	// order is nil for the ASCII form.
	order binary.ByteOrder
	err   error
}

const missingInteger = math.MinInt32

var errCutOff = errors.New("the R data ends early: it is cut off, or holds a false length; save it again")

func (s *stream) fail(err error) {
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		err = errCutOff
	}
	if s.err == nil {
		s.err = err
	}
}

func (s *stream) corrupt(format string, args ...any) {
	s.fail(fmt.Errorf("the R data is damaged (%s); save it again", fmt.Sprintf(format, args...)))
}

// take returns the next n bytes, which must fit the buffer, or nil.
func (s *stream) take(n int) []byte {
	if s.err != nil {
		return nil
	}
	data, err := s.from.Peek(n)
	if err != nil {
		s.fail(err)
		return nil
	}
	_, _ = s.from.Discard(n) // they are in the buffer
	return data
}

// word returns the next line of the ASCII form.
func (s *stream) word() string {
	if s.err != nil {
		return ""
	}
	line, err := s.from.ReadSlice('\n')
	if err != nil {
		s.fail(err)
	}
	return strings.TrimSpace(string(line))
}

func (s *stream) integer() int {
	if s.order != nil {
		if data := s.take(4); data != nil {
			return int(int32(s.order.Uint32(data)))
		}
		return 0
	}
	word := s.word()
	if word == "NA" {
		return missingInteger
	}
	value, err := strconv.ParseInt(word, 10, 32)
	if err != nil {
		s.corrupt("%q is not an integer", word)
		return 0
	}
	return int(value)
}

// numbers fills dst with doubles, or with integers.
func (s *stream) numbers(dst []float64, doubles bool) {
	for len(dst) > 0 && s.err == nil {
		n := 1
		switch {
		case !doubles:
			if dst[0] = float64(s.integer()); dst[0] == missingInteger {
				dst[0] = math.NaN()
			}
		case s.order != nil:
			n = min(len(dst), s.from.Size()/8)
			for k, data := 0, s.take(8*n); k < len(data)/8; k++ {
				dst[k] = math.Float64frombits(s.order.Uint64(data[8*k:]))
			}
		default:
			word := s.word()
			var err error
			if dst[0], err = strconv.ParseFloat(word, 64); word == "NA" {
				dst[0] = math.NaN()
			} else if err != nil {
				s.corrupt("%q is not a number", word)
			}
		}
		dst = dst[n:]
	}
}

// text reads a string of n bytes.
func (s *stream) text(n int) string {
	if s.order == nil {
		return s.escapedText()
	}
	var text strings.Builder
	for text.Len() < n && s.err == nil {
		text.Write(s.take(min(n-text.Len(), s.from.Size())))
	}
	return text.String()
}

// cEscapes undoes the escapes that C has in a string, and Go lacks.
var cEscapes = strings.NewReplacer(`\\`, `\\`, `\?`, `?`, `\'`, `'`)

// escapedText reads a string of the ASCII form: one line, with C's escapes.
func (s *stream) escapedText() string {
	var text []byte
	for rest := cEscapes.Replace(s.word()); rest != ""; {
		r, _, tail, err := strconv.UnquoteChar(rest, '"')
		if err != nil {
			s.corrupt("a string has a bad escape")
			break
		}
		text, rest = append(text, byte(r)), tail
	}
	return string(text)
}

// skipBytes steps over a raw vector.
func (s *stream) skipBytes(n int) {
	for ; n > 0 && s.order == nil && s.err == nil; n-- {
		s.word()
	}
	if _, err := s.from.Discard(n); err != nil {
		s.fail(err)
	}
}
