package rdata

import "strings"

// compact reads one of version 3's ALTREP vectors: its class, its state and its
// attributes. A class from a package is left as Other, as only its code could expand it.
func (d *decoder) compact() *Object {
	class, state, attributes := d.item().Item(0), d.item(), d.item()
	o := &Object{}
	if d.err != nil || class == nil || class.Kind != symbol {
		d.corrupt("a compact vector has no class")
		return nil
	}
	switch name := class.Strings[0]; {
	case name == "compact_intseq" || name == "compact_realseq":
		if !state.IsNumeric() || state.Len() != 3 || !(state.Number(0) >= 0 && state.Number(0) <= maxLength) {
			d.corrupt("a sequence has a false length")
			return nil
		}
		o.Kind, o.length, o.first, o.step = Real, int(state.Number(0)), state.Number(1), state.Number(2)
	case name == "deferred_string" || strings.HasPrefix(name, "wrap_"):
		// Numbers that R has yet to turn into strings serve as they are.
		if content := state.Item(0); content.IsVector() || content != nil && content.tags == nil && content.Kind == List {
			*o = *content
		}
	}
	o.attributes = attributes
	return o
}

// bytecode steps over a compiled function, which a workspace may hold beside its data.
func (d *decoder) bytecode() {
	defer d.leave()
	if !d.enter() {
		return
	}
	d.item() // the instructions
	for n := d.integer(); n > 0 && d.err == nil; n-- {
		if kind := d.integer(); kind == bytecodeType {
			d.bytecode()
		} else {
			d.constant(kind)
		}
	}
}

// constant steps over a constant of compiled code. Its calls have a form of their own.
func (d *decoder) constant(kind int) {
	defer d.leave()
	for ok := d.enter(); ok && d.err == nil; kind = d.integer() {
		if kind == sharedCodeDef {
			d.integer()
			kind = d.integer()
		}
		switch kind {
		case sharedCodeRef:
			d.integer()
			return
		case attributedCall, attributedPairs:
			d.item()
		case callType, pairlistType:
		default:
			d.item()
			return
		}
		d.item() // the tag
		d.constant(d.integer())
	}
}
