package reshape

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/study/internal/decorated"
	"github.com/gpna/gpna/io/study/internal/sheet"
	"github.com/gpna/gpna/io/table"
	"github.com/gpna/gpna/io/words"
)

// readReport takes one block of a search engine's table.
func (v *View) readReport(role sheet.Role, report *decorated.Report, listed func([]string) int) error {
	header, label := decorated.Header(v.Table), report.Label
	if _, by, _ := decorated.Choose(report.Blocks, v.Columns, ""); by < 0 && v.Feature == "" && report.Blocks[0].Affix != (decorated.Affix{}) && listed(header) > 2 {
		return nil // the outcome table has the names in full
	}
	if name := cmp.Or(v.Feature, v.Trained.Names.Feature); name != "" {
		if k := slices.IndexFunc(header, func(own string) bool { return strings.EqualFold(own, name) }); k >= 0 {
			label, v.Shape.Names.Feature = k, header[k]
		} else if v.Feature != "" {
			return fmt.Errorf("it has no column %q for %s; it starts with %s", name, role.Flag("feature", ""), words.Some(header))
		}
	}
	decoys := decorated.Decoys(v.Table, report.Label)
	if err := v.narrow(role, label, report.Blocks); err != nil {
		return err
	}
	if v.Table.Format = report.Engine + ", " + v.Table.Format; decoys > 0 {
		v.Table.Warnings = append(v.Table.Warnings, fmt.Sprintf("kept %s marked as a decoy or a contaminant; remove them from the file if they are not wanted", words.Count(decoys, "row")))
	}
	return nil
}

// narrow keeps the features' names and one of the blocks.
func (v *View) narrow(role sheet.Role, label int, blocks []decorated.Block) error {
	flag := role.Flag("columns", "")
	b, by, err := decorated.Choose(blocks, v.Selection(), flag)
	if by < 0 && v.Trained.Block != "" && v.Shape.Block == "" {
		b, _, err = decorated.Choose(blocks, []string{v.Trained.Block}, flag)
		// Another quantity, such as iBAQ for LFQ intensity, would predict wrongly.
		if trained, _ := decorated.ParseAffix(v.Trained.Block); err != nil || b.Intensities && b.Affix != (decorated.Affix{}) && !b.Affix.Resembles(trained) {
			return fmt.Errorf("it has no columns %q, on which the model was trained", v.Trained.Block)
		}
	}
	if err != nil {
		return err
	}
	if by >= 0 {
		v.Columns = slices.Clone(v.Columns)
		v.Columns[slices.Index(v.Columns, v.Selection()[by])] = b.Affix.String()
		v.Picked = append(slices.Clip(v.Picked), b.Affix.String())
	}
	v.LeftOut = append(slices.Clip(v.LeftOut), leftOut(v.Table, label, b, blocks)...)
	if b.Affix != (decorated.Affix{}) {
		v.Shape.Block = cmp.Or(v.Shape.Block, b.Affix.String())
	}
	v.Intensities = v.Intensities || b.Intensities
	v.Table, err = decorated.Narrow(v.Table, label, b)
	return err
}

// leftOut names the other blocks, and the columns that are in none.
func leftOut(t *table.Table, label int, kept decorated.Block, blocks []decorated.Block) (names []string) {
	header := decorated.Header(t)
	header[label] = ""
	for _, b := range blocks {
		for _, j := range b.Columns {
			header[j] = ""
		}
		if b.Affix != kept.Affix {
			names = append(names, b.Affix.String())
		}
	}
	return append(names, slices.DeleteFunc(header, func(name string) bool { return name == "" })...)
}
