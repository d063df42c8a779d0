package table

import "github.com/gpna/gpna/io/internal/pattern"

// NamesSamples tells whether a column's name says that it holds sample IDs.
func NamesSamples(name string) bool {
	return len(name) <= 32 && sampleName.MatchString(name)
}

// NamesIDs tells whether a column's name says that it holds IDs of some kind.
func NamesIDs(name string) bool {
	return len(name) <= 32 && (idName.MatchString(name) || sampleName.MatchString(name))
}

var (
	sampleName = pattern.New(`(?i)^[#_]?((sample|patient|subject|participant|individual|specimen|donor|animal|mouse)s?[ ._-]?(id|identifier|identification|name|no|number|barcode)?|iid|eid|(bcr_(patient|sample)_)?barcode|geo_accession)$`)
	idName     = pattern.New(`^#?((?i:id|fid|row[ ._]?names?|.*[ ._-]id)|.*[a-z]I[Dd])$`)
)

// AtEdge tells whether entry k of n is near enough to an end of a table to be
// worth testing for IDs or annotations by its name alone.
func AtEdge(k, n int) bool { return k < 256 || k >= n-32 }
