package table

import "github.com/gpna/gpna/io/table/internal/memory"

const (
	tileCells   = 256 << 10
	panelsWide  = 16
	leastPanel  = 8
	bytesInCell = 8
)

// grid stores cells in tiles of equal size, each holding its part row by row.
// A band is a row of tiles, and a panel is a column of them. Either is a small
// share of a large table, so Take can turn the grid into features in either
// direction while reusing the tiles that it has finished with.
type grid struct {
	rows, cols    int
	height, width int           // of one tile
	bands         [][][]float64 // by band, then by panel
}

// newGrid makes an empty grid. mostRows keeps a small table's tiles small.
func newGrid(cols, mostRows int) *grid {
	width := max((cols+panelsWide-1)/panelsWide, min(cols, leastPanel), 1)
	return &grid{cols: cols, width: width, height: max(min(tileCells/width, mostRows), 1)}
}

// grow adds rows. Copies of the grid that were made earlier stay valid.
func (g *grid) grow(rows int, budget *memory.Budget) error {
	if err := budget.Take(int64(rows) * int64(g.cols) * bytesInCell); err != nil {
		return err
	}
	for g.rows += rows; len(g.bands)*g.height < g.rows; {
		band := make([][]float64, (g.cols+g.width-1)/g.width)
		for p := range band {
			band[p] = make([]float64, g.height*g.width)
		}
		g.bands = append(g.bands, band)
	}
	return nil
}

func (g *grid) setRow(i int, cells []float64) {
	start := i % g.height * g.width
	for p, tile := range g.bands[i/g.height] {
		copy(tile[start:start+g.width], cells[p*g.width:])
	}
}

func (g *grid) row(dst []float64, i int) {
	start := i % g.height * g.width
	for p, tile := range g.bands[i/g.height] {
		copy(dst[p*g.width:], tile[start:start+g.width])
	}
}

func (g *grid) at(i, j int) float64 {
	return g.bands[i/g.height][j/g.width][i%g.height*g.width+j%g.width]
}

func (g *grid) set(i, j int, cell float64) {
	g.bands[i/g.height][j/g.width][i%g.height*g.width+j%g.width] = cell
}
