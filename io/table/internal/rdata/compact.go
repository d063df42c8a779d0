package rdata

import (
	"math"
	"strconv"
	"strings"
)

// compact reads one of version 3's ALTREP vectors: its class, its state and its
// attributes. One that only a package's code or a mapped file could expand is left as Other.
func (d *decoder) compact() *Object {
	info, state, attributes := d.item(), d.item(), d.attributes()
	class, owner := info.Item(0).symbolName(), info.Item(1).symbolName()
	if d.err != nil || class == "" {
		d.corrupt("a compact vector has no class")
		return nil
	}
	o := &Object{}
	switch content := state.Item(0); {
	case class == "compact_intseq":
		o = d.sequence(state, Integer)
	case class == "compact_realseq":
		o = d.sequence(state, Real)
	case class == "deferred_string":
		o = d.deferredStrings(content, state.Item(1))
	case strings.HasPrefix(class, "wrap_") && (content.IsVector() || content.IsList()):
		*o = *content
	case owner == "arrow" && state.IsVector(): // it saves the plain vector
		*o = *state
	}
	o.attributes = attributes
	return o
}

func (o *Object) symbolName() string {
	if o == nil || o.Kind != symbol {
		return ""
	}
	return o.Strings[0]
}

// sequence reads a length, a first number and a step.
func (d *decoder) sequence(state *Object, kind Kind) *Object {
	if !state.IsNumeric() || state.Len() != 3 || !(state.Number(0) >= 0 && state.Number(0) <= maxLength) {
		d.corrupt("a sequence has a false length")
		return &Object{}
	}
	return &Object{Kind: kind, length: int(state.Number(0)), first: state.Number(1), step: state.Number(2)}
}

// deferredStrings writes numbers that R had yet to turn into text. options holds
// the scipen and the OutDec that were in force.
func (d *decoder) deferredStrings(numbers, options *Object) *Object {
	if !numbers.IsNumeric() || !options.IsNumeric() || options.Len() != 1 {
		d.corrupt("text that was made from numbers has no numbers")
		return &Object{}
	}
	const usualSize = 32
	d.spend(usualSize * numbers.Len())
	o := &Object{Kind: String}
	mark := options.Attribute("OutDec").Text(0)
	for k := 0; k < numbers.Len() && d.err == nil; k++ {
		text := ""
		if x := numbers.Number(k); !math.IsNaN(x) {
			text = numberText(x, numbers.Kind, options.Number(0))
		}
		if len(mark) == 1 {
			text = strings.Replace(text, ".", mark, 1)
		}
		o.Strings = append(o.Strings, text)
	}
	return o
}

// numberText follows as.character: a double has the fewest digits that give it
// to 15 significant ones, and an exponent if that saves more than scipen characters.
func numberText(x float64, kind Kind, scipen float64) string {
	switch {
	case math.IsInf(x, 0):
		return strings.TrimPrefix(strconv.FormatFloat(x, 'f', 0, 64), "+")
	case kind != Real || x == 0:
		return strconv.FormatInt(int64(x), 10)
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', 14, 64), "e")
	mantissa = strings.TrimRight(mantissa, "0")
	_, decimals, _ := strings.Cut(mantissa, ".")
	exponent, _ := strconv.Atoi(power) // it is well formed
	scientific := strings.TrimSuffix(mantissa, ".") + "e" + power
	if fixed := strconv.FormatFloat(x, 'f', max(len(decimals)-exponent, 0), 64); float64(len(fixed)) <= float64(len(scientific))+scipen {
		return fixed
	}
	return scientific
}
