package rdata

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
