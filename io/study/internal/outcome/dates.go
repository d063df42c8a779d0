package outcome

import (
	"slices"

	"github.com/gpna/gpna/io/study/internal/label"
	"github.com/gpna/gpna/io/study/internal/sheet"
)

// present lists the rows that have a value in a column.
func present(c sheet.Column, rows []int) []int {
	return slices.DeleteFunc(slices.Clone(rows), c.Missing())
}

// holdsDates tells whether most of a column's values are dates.
func holdsDates(c sheet.Column) bool {
	const sampled = 50
	rows := present(c, c.Sheet.Places())
	texts := c.Texts(rows[:min(len(rows), sampled)])
	others := slices.DeleteFunc(slices.Clone(texts), label.LooksLikeDate)
	return 5*len(others) < len(texts)
}

// dateOrder settles whether days or months come first, from all of some columns.
func dateOrder(columns ...sheet.Column) label.DateOrder {
	var texts []string
	for _, c := range columns {
		texts = append(texts, c.Texts(c.Sheet.Places())...)
	}
	return label.OrderOf(texts)
}

// dateAt reads a cell of a column that holdsDates, as label.Date does.
func dateAt(c sheet.Column, row int, order label.DateOrder) (float64, error) {
	days, err := label.Date(c.Text(row), order)
	if err != nil {
		return 0, c.ErrorAt(row, err)
	}
	return days, nil
}

func numberAt(c sheet.Column, row int) (float64, error) {
	values, err := c.Numbers([]int{row})
	if err != nil {
		return 0, err
	}
	return values[0], nil
}
