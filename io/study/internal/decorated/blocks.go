package decorated

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// Block is the columns of a table that hold one quantity for every sample.
type Block struct {
	// Affix is empty if the names are not decorated.
	Affix   Affix
	Columns []int
	IDs     []string
	// Intensities is set if a 0 in the block is a feature that was not quantified.
	Intensities bool
}

// Report is a search engine's table, with features in its rows.
type Report struct {
	Engine string
	// Label is the column that names the features.
	Label  int
	Blocks []Block
}

// Header returns a table's first row.
func Header(t *table.Table) []string {
	header := make([]string, t.Len(table.Columns))
	for j := range header {
		header[j] = t.Text(table.Cell{0, j})
	}
	return header
}

// Recognise returns nil if no search engine that it knows wrote the table.
func Recognise(t *table.Table) *Report {
	const mostColumns, searched = 100_000, 64
	if t.SamplesKnown || t.Len(table.Rows) < 2 || t.Len(table.Columns) > mostColumns {
		return nil
	}
	var leading []string
	for j := range min(t.Len(table.Columns), searched) {
		leading = append(leading, plain(t.Text(table.Cell{0, j})))
	}
	has := func(name string) bool { return slices.Contains(leading, name) }
	for _, e := range engines {
		label, sign := slices.IndexFunc(e.labels, has), slices.IndexFunc(e.signs, has)
		if label < 0 || sign < 0 {
			continue
		}
		// Without blocks to tell it by, a table that starts with its own IDs is none of these.
		if first := cmp.Or(leading[0], leading[min(1, len(leading)-1)]); e.block == "" && !slices.Contains(e.labels, first) && !e.annotation.MatchString(first) {
			continue
		}
		r := &Report{Engine: e.name, Label: slices.Index(leading, e.labels[label])}
		pattern := e.blockPattern(t.Text(table.Cell{0, slices.Index(leading, e.signs[sign])}))
		if r.Blocks = e.blocks(t, r.Label, pattern); len(r.Blocks) > 0 && hasWords(t, r.Label) {
			return r
		}
	}
	return nil
}

// blocks finds the blocks of numbers, in the order of their first columns.
func (e engine) blocks(t *table.Table, label int, blockName *pattern.Pattern) (blocks []Block) {
	for j, name := range Header(t) {
		if j == label || name == "" || e.annotation.MatchString(plain(name)) {
			continue
		}
		affix, id := Affix{}, name
		if e.block != "" {
			parts := blockName.FindStringSubmatch(name)
			if parts == nil || plain(parts[2]) == "" {
				continue
			}
			affix, id = Affix{parts[1], parts[3]}, parts[2]
		}
		k := slices.IndexFunc(blocks, func(b Block) bool { return b.Affix == affix })
		if k < 0 {
			k, blocks = len(blocks), append(blocks, Block{Affix: affix, Intensities: e.intensities || affix.namesIntensities()})
		}
		if e.block != "" || holdsNumbers(t, j) || !hasWords(t, j) {
			blocks[k].Columns, blocks[k].IDs = append(blocks[k].Columns, j), append(blocks[k].IDs, id)
		}
	}
	return slices.DeleteFunc(blocks, func(b Block) bool {
		return !slices.ContainsFunc(b.Columns, func(j int) bool { return holdsNumbers(t, j) })
	})
}

func holdsNumbers(t *table.Table, j int) bool {
	for i := 1; i < t.Len(table.Rows); i++ {
		if x, err := t.Number(table.Cell{i, j}); !t.IsText(table.Cell{i, j}) && (err != nil || !math.IsNaN(x)) {
			return true
		}
	}
	return false
}

func hasWords(t *table.Table, j int) bool {
	for i := 1; i < t.Len(table.Rows); i++ {
		if t.IsText(table.Cell{i, j}) {
			return true
		}
	}
	return false
}

// BlockOf returns the columns of any table that have an affix. Those that a
// longer one of the others fits belong to that: "* Intensity" is not "* MaxLFQ Intensity".
func BlockOf(t *table.Table, affix Affix, others []Affix) Block {
	b := Block{Affix: affix, Intensities: affix.namesIntensities()}
	for j, name := range Header(t) {
		name = RunName(name)
		id, ok := affix.Strip(name)
		if ok && !slices.ContainsFunc(others, func(other Affix) bool {
			inner, fits := other.Strip(name)
			return fits && len(inner) < len(id)
		}) {
			b.Columns, b.IDs = append(b.Columns, j), append(b.IDs, id)
		}
	}
	return b
}

// Choose returns the block that one of the globs names, and that glob's place,
// which is −1 if there is only one block and none does. flag takes the globs.
func Choose(blocks []Block, globs []string, flag string) (Block, int, error) {
	chosen, by := -1, -1
	for g, glob := range globs {
		affix, ok := ParseAffix(glob)
		k := slices.IndexFunc(blocks, func(b Block) bool { return b.Affix == affix })
		if k < 0 { // LFQ intensity*, and any spelling that R has given it
			k = slices.IndexFunc(blocks, func(b Block) bool {
				return b.Affix.Resembles(affix) && b.Affix != Affix{}
			})
		}
		if k < 0 { // LFQ*
			k = onlyMatch(blocks, affix)
		}
		if !ok || k < 0 {
			continue
		}
		if chosen >= 0 {
			return Block{}, -1, fmt.Errorf("%s names two blocks of the same samples, %q and %q; a view takes one", flag, blocks[chosen].Affix, blocks[k].Affix)
		}
		chosen, by = k, g
	}
	if chosen >= 0 || len(blocks) == 1 {
		return blocks[max(chosen, 0)], by, nil
	}
	var list []string
	for _, b := range blocks {
		list = append(list, fmt.Sprintf("%s (%s)", strconv.Quote(table.Shorten(b.Affix.String())), words.Count(len(b.Columns), "column")))
	}
	const mostListed = 30
	return Block{}, -1, fmt.Errorf("it has %d blocks of columns for its samples; choose one with %s, from %s", len(blocks), flag, words.UpTo(mostListed, list))
}

// onlyMatch returns the one block whose affix starts and ends as a glob does, or −1.
// Under three letters, a glob is more likely meant for features.
func onlyMatch(blocks []Block, glob Affix) int {
	fits := func(b Block) bool {
		return strings.HasPrefix(b.Affix.Prefix, glob.Prefix) && strings.HasSuffix(b.Affix.Suffix, glob.Suffix)
	}
	k := slices.IndexFunc(blocks, fits)
	if k < 0 || len(glob.Prefix+glob.Suffix) < 3 || slices.ContainsFunc(blocks[k+1:], fits) {
		return -1
	}
	return k
}

// Narrow makes a table of the features' names and one block, under its plain IDs.
func Narrow(t *table.Table, label int, b Block) (*table.Table, error) {
	columns := append([]int{label}, b.Columns...)
	narrow, err := t.Gather(append([]string{t.Text(table.Cell{0, label})}, b.IDs...), t.Len(table.Rows)-1, func(c table.Cell) (table.Cell, bool) {
		return table.Cell{c[table.Rows], columns[c[table.Columns]]}, true
	})
	if err != nil {
		return nil, err
	}
	if b.Affix != (Affix{}) {
		narrow.Format += fmt.Sprintf(", columns %q", table.Shorten(b.Affix.String()))
	}
	narrow.SampleTable = t.SampleTable
	narrow.Samples, narrow.SamplesKnown, narrow.Leading = table.Columns, true, [2]int{max(t.Leading[table.Rows], 1), 1}
	return narrow, nil
}

// Decoys counts the rows that a search engine marks as decoys or contaminants.
func Decoys(t *table.Table, label int) (count int) {
	var marks []int
	for j, name := range Header(t) {
		if slices.Contains([]string{"reverse", "decoy", "potential contaminant", "contaminant"}, plain(name)) {
			marks = append(marks, j)
		}
	}
	for i := 1; i < t.Len(table.Rows); i++ {
		name := t.Text(table.Cell{i, label})
		if slices.ContainsFunc(marks, func(j int) bool { return t.Text(table.Cell{i, j}) == "+" }) ||
			slices.ContainsFunc([]string{"REV__", "CON__", "rev_", "contam_", "Cont_", "cRAP-"}, func(prefix string) bool { return strings.HasPrefix(name, prefix) }) {
			count++
		}
	}
	return count
}
