package rdata

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table/internal/memory"
)

// maxDepth bounds the nesting of objects. Saved functions and models reach a few hundred.
const maxDepth = 2000

// R's codes for the types of item.
const (
	nilType         = 0
	symbolType      = 1
	pairlistType    = 2
	closureType     = 3
	environmentType = 4
	promiseType     = 5
	callType        = 6
	specialType     = 7
	builtinType     = 8
	charType        = 9
	logicalType     = 10
	integerType     = 13
	realType        = 14
	complexType     = 15
	stringType      = 16
	dotsType        = 17
	listType        = 19
	expressionType  = 20
	bytecodeType    = 21
	pointerType     = 22
	weakRefType     = 23
	rawType         = 24
	s4Type          = 25

	compactType       = 238
	attributedPairs   = 239
	attributedCall    = 240
	baseEnvType       = 241
	emptyEnvType      = 242
	sharedCodeRef     = 243
	sharedCodeDef     = 244
	persistentType    = 247
	packageType       = 248
	namespaceType     = 249
	baseNamespaceType = 250
	missingArgType    = 251
	unboundType       = 252
	globalEnvType     = 253
	nullType          = 254
	referenceType     = 255
)

// Bits of an item's flags, beside its type in the low byte.
const (
	hasAttributes = 1 << 9
	hasTag        = 1 << 10
)

var signature = pattern.New(`^(RD[ABX][23]\r?\n|X\n\x00\x00\x00[\x02\x03]|B\n[\x02\x03]\x00\x00\x00|A\r?\n[23]\r?\n\d{6}\r?\n(131840|197888)\r?\n)`)

// Is tells whether a file's first bytes, once decompressed, are R data.
func Is(start []byte) bool { return signature.Regexp().Match(start) }

// Decode reads an .rds file's object. For a workspace (.rda or .RData), it
// returns a list of the objects, and sets workspace.
func Decode(from io.Reader, budget *memory.Budget) (o *Object, workspace bool, err error) {
	d := &decoder{stream: stream{from: bufio.NewReaderSize(from, 64<<10)}, budget: budget}
	form := d.word()
	if workspace = len(form) > 1; workspace {
		form = d.word()
	}
	d.order = map[string]binary.ByteOrder{"X": binary.BigEndian, "B": binary.LittleEndian}[form]
	version := d.integer()
	d.integer() // the version of R that wrote it
	d.integer() // and the oldest that can read it
	if version == 3 {
		d.characters() // the writer's encoding
	}
	o = d.item()
	return o, workspace, d.err
}

type decoder struct {
	stream
	budget     *memory.Budget
	references []*Object
	depth      int
}

func (d *decoder) spend(bytes int) {
	if err := d.budget.Take(int64(bytes)); err != nil {
		d.fail(err)
	}
}

// enter goes one level deeper, unless there has been an error. Call leave after it.
func (d *decoder) enter() bool {
	const objectSize = 160
	if d.depth++; d.depth > maxDepth {
		d.fail(fmt.Errorf("the R data is nested deeper than the limit of %d levels", maxDepth))
	}
	d.spend(objectSize)
	return d.err == nil
}

func (d *decoder) leave() { d.depth-- }

func (d *decoder) item() *Object { return d.itemWith(d.integer()) }

func (d *decoder) remember(o *Object) *Object {
	d.references = append(d.references, o)
	return o
}

func (d *decoder) itemWith(flags int) *Object {
	defer d.leave()
	if !d.enter() {
		return nil
	}
	o := &Object{}
	switch flags & 0xff {
	case nilType, nullType, emptyEnvType, baseEnvType, globalEnvType, unboundType, missingArgType, baseNamespaceType:
		return nil
	case referenceType:
		return d.reference(flags)
	case symbolType:
		return d.remember(&Object{Kind: symbol, Strings: []string{d.element()}})
	case persistentType, packageType, namespaceType:
		d.integer()
		d.strings(d.length(1))
		return d.remember(o)
	case environmentType:
		return d.environment()
	case pairlistType:
		return d.pairlist(flags)
	case callType, closureType, promiseType, dotsType:
		d.pairlist(flags)
		return o
	case compactType:
		return d.compact()
	case specialType, builtinType, charType:
		d.characters()
	case logicalType:
		d.vector(o, Logical)
	case integerType:
		d.vector(o, Integer)
	case realType:
		d.vector(o, Real)
	case complexType:
		for n := d.length(1); n > 0 && d.err == nil; n-- {
			d.numbers(make([]float64, 2), true)
		}
	case stringType:
		o.Kind, o.Strings = String, d.strings(d.length(16))
	case listType, expressionType:
		o.Kind = List
		for n := d.length(8); n > 0 && d.err == nil; n-- {
			o.Items = append(o.Items, d.item())
		}
	case rawType:
		d.skipBytes(d.length(1))
	case bytecodeType:
		d.integer() // the number of shared cells
		d.bytecode()
	case pointerType:
		d.remember(o)
		d.item()
		d.item()
	case weakRefType:
		d.remember(o)
	case s4Type:
	default:
		d.corrupt("unknown type %d", flags&0xff)
	}
	if flags&hasAttributes != 0 {
		o.attributes = d.attributes()
	}
	if flags&0xff == s4Type && o.attributes != nil {
		o.Kind, o.Items, o.tags = List, o.attributes.Items, o.attributes.tags
		o.s4 = true
	}
	return o
}

// attributes reads a list of them. An environment in its place would let an object hold itself.
func (d *decoder) attributes() *Object {
	o := d.item()
	if o.IsEnvironment() {
		d.corrupt("an environment stands for attributes")
		return nil
	}
	return o
}

func (d *decoder) reference(flags int) *Object {
	k := flags >> 8
	if k == 0 {
		k = d.integer()
	}
	if k < 1 || k > len(d.references) {
		d.corrupt("a reference to nothing")
		return nil
	}
	return d.references[k-1]
}

// length reads a vector's length, and refuses one whose elements could not fit in memory.
func (d *decoder) length(elementSize int64) int {
	n := int64(d.integer())
	if n == -1 {
		n = int64(d.integer())<<32 | int64(uint32(d.integer()))
	}
	if n < 0 || n > maxLength {
		d.corrupt("a false length, %d", n)
	} else if err := d.budget.Fits(n * elementSize); err != nil {
		d.fail(fmt.Errorf("it claims a vector of length %d: %w", n, err))
	}
	if d.err != nil {
		return 0
	}
	return int(n)
}

// maxLength is R's own limit on a vector.
const maxLength = 1 << 52

func (d *decoder) vector(o *Object, kind Kind) {
	o.Kind = kind
	for n := d.length(8); o.length < n && d.err == nil; {
		page := make([]float64, min(n-o.length, pageSize))
		d.spend(8 * len(page))
		d.numbers(page, kind == Real)
		o.pages, o.length = append(o.pages, page), o.length+len(page)
	}
}

// characters reads a length and that many bytes. NA has length −1.
func (d *decoder) characters() string {
	n := d.integer()
	if n < -1 {
		d.corrupt("a false length, %d", n)
	}
	if n < 0 {
		return ""
	}
	text := d.text(n)
	d.spend(16 + len(text))
	return text
}

// element reads one string of a character vector.
func (d *decoder) element() string {
	flags := d.integer()
	if flags&0xff != charType {
		d.corrupt("a string is missing")
	}
	text := d.characters()
	if flags&hasAttributes != 0 {
		d.item()
	}
	return text
}

func (d *decoder) strings(n int) (texts []string) {
	for ; n > 0 && d.err == nil; n-- {
		texts = append(texts, d.element())
	}
	return texts
}

// pairlist reads a chain of cells in a loop, since its length is not depth.
func (d *decoder) pairlist(flags int) *Object {
	o := &Object{Kind: List}
	for d.err == nil {
		if flags&hasAttributes != 0 {
			d.item()
		}
		name := ""
		if flags&hasTag != 0 {
			if tag := d.item(); tag != nil && tag.Kind == symbol {
				name = tag.Strings[0]
			}
		}
		o.tags, o.Items = append(o.tags, name), append(o.Items, d.item())
		if flags = d.integer(); flags&0xff != pairlistType {
			if last := d.itemWith(flags); last != nil {
				o.tags, o.Items = append(o.tags, ""), append(o.Items, last)
			}
			break
		}
	}
	return o
}

// environment reads the variables of a frame and of a hash table of frames.
func (d *decoder) environment() *Object {
	o := d.remember(&Object{Kind: List, environment: true})
	d.integer() // whether it is locked
	d.item()    // its parent
	frames := []*Object{d.item()}
	if buckets := d.item(); buckets != nil {
		frames = append(frames, buckets.Items...)
	}
	d.item() // its attributes
	for _, frame := range frames {
		if frame != nil && len(frame.tags) == len(frame.Items) {
			if d.spend(24 * len(frame.Items)); d.err == nil {
				o.tags, o.Items = append(o.tags, frame.tags...), append(o.Items, frame.Items...)
			}
		}
	}
	return o
}
