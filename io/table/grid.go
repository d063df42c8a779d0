package table

import (
	"bytes"
	"math"
	"slices"
	"unsafe"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/io/table/internal/memory"
)

const (
	tileCells   = 256 << 10
	panelsWide  = 16
	leastPanel  = 8
	bytesInCell = 8
	// mostTall is the most columns of a table that is taken to be tall.
	mostTall = 4096
)

// tiles stores cells in tiles of equal size, each holding its part row by row.
// A band is a row of tiles, and a panel is a column of them. Either is a small
// share of a large table, so Take can turn the grid into features in either
// direction while reusing the tiles that it has finished with. A tall table
// starts with one panel, since its rows are most likely features already.
type tiles[T float64 | int8] struct {
	height, width int     // of one tile
	bands         [][][]T // by band, then by panel
	// large is set if even the first band is likely to be filled.
	large bool
	spare [][]T // for grow to use first; their cells are not cleared
}

func (t *tiles[T]) grow(rows, cols int) {
	for len(t.bands)*t.height < rows {
		band := make([][]T, (cols+t.width-1)/t.width)
		for p := range band {
			if last := len(t.spare) - 1; last >= 0 && cap(t.spare[last]) >= t.height*t.width {
				band[p], t.spare = t.spare[last][:t.height*t.width], t.spare[:last]
			} else {
				band[p] = newTile[T](t.height*t.width, t.large || len(t.bands) > 0)
			}
		}
		t.bands = append(t.bands, band)
	}
}

func newTile[T float64 | int8](cells int, large bool) []T {
	if !large || cells < tileCells/2 {
		return make([]T, cells)
	}
	// Tiles usually lie side by side, and with no gaps between them they can share huge pages.
	const whole = 8192
	tile := make([]T, (cells+whole-1)/whole*whole)
	memory.PreferHugePages(tile)
	return tile[:cells]
}

// part returns row i's cells in panel p.
func (t *tiles[T]) part(i, p int) []T { return t.bands[i/t.height][p][i%t.height*t.width:][:t.width] }

func (t *tiles[T]) cell(i, j int) *T { return &t.part(i, j/t.width)[j%t.width] }

func (t *tiles[T]) setRow(i int, cells []T) {
	start := i % t.height * t.width
	for p, tile := range t.bands[i/t.height] {
		copy(tile[start:start+t.width], cells[p*t.width:])
	}
}

func (t *tiles[T]) row(dst []T, i int) {
	for p := range t.bands[i/t.height] {
		copy(dst[p*t.width:], t.part(i, p))
	}
}

// grid holds a table's cells, at 8 bytes each. If nearly all are small whole
// numbers it holds them at one byte, and lists the others by row.
type grid struct {
	rows, cols int
	floats     tiles[float64]
	bytes      tiles[int8]    // in use if it has a width
	others     [][]otherCells // by band, then by row
	budget     *memory.Budget
}

// otherCells are the cells of one row that a byte cannot hold.
type otherCells struct {
	columns []int32 // ascending
	cells   []float64
}

const (
	// otherByte stands for one of the otherCells, and the bytes above it for themselves.
	otherByte = engine.MissingByte + 1
	// bytesInOther is the memory of one of the otherCells, and bytesInOthers that of a row's lists.
	bytesInOther, bytesInOthers = 12, 64
)

// newGrid makes an empty grid. mostRows keeps a small table's tiles small.
func newGrid(cols, mostRows int) *grid {
	width := max((cols+panelsWide-1)/panelsWide, min(cols, leastPanel), 1)
	return &grid{cols: cols, floats: tiles[float64]{width: width, height: max(min(tileCells/width, mostRows), 1)}}
}

// newTallGrid is newGrid with whole rows, for a table that may have far more rows than columns.
func newTallGrid(cols int) *grid {
	return &grid{cols: cols, floats: tiles[float64]{width: cols, height: tileCells / cols}}
}

// newByteGrid is newGrid for a table of small whole numbers.
func newByteGrid(cols, mostRows int) *grid {
	shape := newGrid(cols, mostRows).floats
	return &grid{cols: cols, bytes: tiles[int8]{width: shape.width, height: shape.height}}
}

func (g *grid) holdsBytes() bool { return g.bytes.width > 0 }

// rowBytes is the least memory that a row takes.
func (g *grid) rowBytes() int64 {
	if g.holdsBytes() {
		return int64(g.cols) + bytesInOthers
	}
	return int64(g.cols) * bytesInCell
}

// grow adds rows. Copies of the grid that were made earlier stay valid.
func (g *grid) grow(rows int, budget *memory.Budget) error {
	if err := budget.Take(int64(rows) * g.rowBytes()); err != nil {
		return err
	}
	if g.rows, g.budget = g.rows+rows, budget; !g.holdsBytes() {
		g.floats.grow(g.rows, g.cols)
		return nil
	}
	for g.bytes.grow(g.rows, g.cols); len(g.others) < len(g.bytes.bands); {
		g.others = append(g.others, make([]otherCells, g.bytes.height))
	}
	return nil
}

func (g *grid) othersOf(i int) *otherCells { return &g.others[i/g.bytes.height][i%g.bytes.height] }

// toByte returns a cell as a byte, which is otherByte if it does not fit.
func toByte(cell float64) int8 {
	if b := int8(int32(cell)); float64(b) == cell && b > otherByte {
		return b
	}
	if math.Float64bits(cell) == math.Float64bits(emptyCell) {
		return engine.MissingByte
	}
	return otherByte
}

// holdsOther is slices.Contains for otherByte, many times faster.
func holdsOther(cells []int8) bool {
	return bytes.IndexByte(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(cells))), len(cells)), otherByte&0xff) >= 0
}

// wholeRow returns row i's own cells, or nil if they are not stored side by side.
func (g *grid) wholeRow(i int) []float64 {
	if g.floats.width != g.cols {
		return nil
	}
	return g.floats.part(i, 0)
}

// setRow returns the memory that the row takes beyond what grow allowed for.
func (g *grid) setRow(i int, cells []float64) (extra int64) {
	if !g.holdsBytes() {
		g.floats.setRow(i, cells)
		return 0
	}
	var others otherCells
	for p := range g.bytes.bands[i/g.bytes.height] {
		first, part := p*g.bytes.width, g.bytes.part(i, p)
		for j, cell := range cells[first:min(first+len(part), len(cells))] {
			if part[j] = toByte(cell); part[j] == otherByte {
				others.columns, others.cells = append(others.columns, int32(first+j)), append(others.cells, cell)
			}
		}
	}
	*g.othersOf(i) = others
	return bytesInOther * int64(cap(others.cells))
}

// setByteRow sets a row of a byte grid, whose first cell is its name.
func (g *grid) setByteRow(i int, cells []int8, name float64) {
	g.bytes.setRow(i, cells)
	g.set(i, 0, name)
}

func (g *grid) row(dst []float64, i int) {
	if !g.holdsBytes() {
		g.floats.row(dst, i)
		return
	}
	for p := range g.bytes.bands[i/g.bytes.height] {
		first := p * g.bytes.width
		for j, b := range g.bytes.part(i, p)[:min(g.bytes.width, g.cols-first)] {
			dst[first+j] = g.fromByte(b, i, first+j)
		}
	}
}

// fromByte returns cell (i, j), whose byte is b.
func (g *grid) fromByte(b int8, i, j int) float64 {
	switch b {
	case engine.MissingByte:
		return emptyCell
	case otherByte:
		others := g.othersOf(i)
		k, _ := slices.BinarySearch(others.columns, int32(j))
		return others.cells[k]
	}
	return float64(b)
}

func (g *grid) at(i, j int) float64 {
	if g.holdsBytes() {
		return g.fromByte(*g.bytes.cell(i, j), i, j)
	}
	return *g.floats.cell(i, j)
}

func (g *grid) set(i, j int, cell float64) {
	if !g.holdsBytes() {
		*g.floats.cell(i, j) = cell
		return
	}
	if *g.bytes.cell(i, j) = toByte(cell); toByte(cell) != otherByte {
		return
	}
	others := g.othersOf(i)
	k, listed := slices.BinarySearch(others.columns, int32(j))
	if !listed {
		others.columns, others.cells = slices.Insert(others.columns, k, int32(j)), slices.Insert(others.cells, k, 0)
	}
	others.cells[k] = cell
}
