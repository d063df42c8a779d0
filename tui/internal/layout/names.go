package layout

import (
	"regexp"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/gpna/gpna/themes"
)

// separators part the ranks, fields and levels within a name.
const separators = ";|=:/_.- "

// emptyRanks ends a lineage that was not resolved, as in ";g__;s__".
var emptyRanks = regexp.MustCompile(`([;|] ?[a-z]?__)+$`)

// Names shortens plain names to width cells. It cuts what they share, and keeps what tells them apart.
func Names(theme *themes.Theme, names []string, width int) []string {
	short, sorted := slices.Clone(names), []string(nil)
	for k, name := range names {
		if Width(name) <= width {
			continue
		}
		if sorted == nil {
			sorted = slices.Compact(slices.Sorted(slices.Values(names)))
		}
		// The name with which it shares most is one of its neighbours in order.
		at, _ := slices.BinarySearch(sorted, name)
		shared := 0
		for _, other := range sorted[max(at-1, 0):min(at+2, len(sorted))] {
			if other != name {
				shared = max(shared, sharedStart(name, other))
			}
		}
		short[k] = shorten(theme, name, shared, width)
	}
	return short
}

// sharedStart counts the bytes of the whole characters with which two names begin.
func sharedStart(a, b string) int {
	for at, r := range a {
		if !strings.HasPrefix(b[min(at, len(b)):], string(r)) {
			return at
		}
	}
	return len(a)
}

// shorten cuts a name whose first bytes are shared with another.
func shorten(theme *themes.Theme, name string, shared, width int) string {
	const leastOwn = 4 // cells after the shared part
	dots := theme.Glyphs.Ellipsis
	if variable, level, found := strings.Cut(name, "="); found && level != "" {
		level = "=" + level
		return Truncate(theme, variable, max(width-Width(level), min(leastOwn, width/3))) + keepEnd(theme, level, max(width-leastOwn, width*2/3))
	}
	// A lineage ends with its most particular rank.
	if lineage := emptyRanks.ReplaceAllString(name, ""); strings.Count(lineage, "__") >= 2 || strings.Count(lineage, ";") >= 3 {
		last := strings.TrimSpace(lineage[strings.LastIndexAny(lineage, ";|")+1:])
		if rank := strings.LastIndex(last, "__"); rank >= 0 {
			last = last[rank+len("__"):]
		}
		if shared <= len(lineage)-len(last) && last != "" {
			return Truncate(theme, dots+last, width)
		}
		name, shared = lineage, min(shared, len(lineage))
	}
	if Width(name[:shared])+leastOwn < width {
		return Truncate(theme, name, width)
	}
	if Width(name[shared:]) < width {
		from := strings.LastIndexAny(name[:shared], separators) + 1
		if own := name[from:]; 2*Width(own) > width && Width(own) < width {
			return dots + own
		}
		return keepEnd(theme, name, width)
	}
	from := strings.LastIndexAny(name[:shared], separators) + 1
	if Width(name[from:shared])+leastOwn+1 >= width {
		from = shared
	}
	return Truncate(theme, dots+name[from:], width)
}

// keepEnd is Truncate, at the start.
func keepEnd(theme *themes.Theme, line string, width int) string {
	for cut := Width(line) - width; cut > 0 && width > 0; cut++ { // a wide character may not be halved
		if short := theme.Glyphs.Ellipsis + ansi.TruncateLeft(line, cut+1, ""); Width(short) <= width {
			return short
		}
	}
	return Truncate(theme, line, width)
}
