package sas

import "github.com/gpna/gpna/io/table/internal/frame"

func appendRun(row []byte, count, b int) []byte {
	for range count {
		row = append(row, byte(b))
	}
	return row
}

// expandRuns undoes COMPRESS=CHAR. Each command has a kind in its high half, and
// the start of a length in its low half. It stops once the row is over its capacity.
func expandRuns(c *frame.Cursor, row []byte) []byte {
	const fillers = "@ \x00"
	for size := cap(row); c.More() && len(row) <= size; {
		command := c.Uint(1)
		switch kind, n := command>>4, command&15; kind {
		case 0, 1:
			row = append(row, c.Bytes(kind<<12+n<<8+c.Uint(1)+64)...)
		case 2:
			row = append(row, c.Bytes(n+96)...)
		case 4:
			row = appendRun(row, n<<8+c.Uint(1)+18, c.Uint(1))
		case 5, 6, 7:
			row = appendRun(row, n<<8+c.Uint(1)+17, int(fillers[kind-5]))
		case 8, 9, 10, 11:
			row = append(row, c.Bytes((kind-8)<<4+n+1)...)
		case 12:
			row = appendRun(row, n+3, c.Uint(1))
		case 13, 14, 15:
			row = appendRun(row, n+2, int(fillers[kind-13]))
		default:
			c.Fail("unknown command")
		}
	}
	return row
}

// expandRoss undoes COMPRESS=BINARY, which is Ross Data Compression. A word of
// flags tells which of the next 16 items are commands rather than plain bytes.
func expandRoss(c *frame.Cursor, row []byte) []byte {
	for size := cap(row); c.More() && len(row) <= size; {
		flags := c.Uint(2)
		for bit := 1 << 15; bit > 0 && c.More(); bit >>= 1 {
			item := c.Uint(1)
			switch kind, n := item>>4, item&15; {
			case flags&bit == 0:
				row = append(row, byte(item))
			case kind == 0:
				row = appendRun(row, n+3, c.Uint(1))
			case kind == 1:
				row = appendRun(row, n+c.Uint(1)<<4+19, c.Uint(1))
			default:
				back, length := n+c.Uint(1)<<4+3, kind
				if kind == 2 {
					length = c.Uint(1) + 16
				}
				if back > len(row) {
					c.Fail("a pattern starts before its row")
					return row
				}
				for range length {
					row = append(row, row[len(row)-back])
				}
			}
		}
	}
	return row
}
