package table

import (
	"slices"
	"strings"

	"github.com/gpna/gpna/io/table/internal/rclass"
	"github.com/gpna/gpna/io/table/internal/rdata"
)

// rPart is an object inside an R file, with what the objects around it say of it.
type rPart struct {
	path   string // such as study$meth
	object *rdata.Object
	// rowNames are those of the data frame that the object is a column of.
	rowNames *rdata.Object

	role rRole
	// experiment is what the object has its role in, unless that is multiAssay itself.
	experiment *rclass.Experiment
	// multiAssay is the MultiAssayExperiment around the object, whose sampleMap
	// lists the object's samples under mapName.
	multiAssay *rdata.Object
	mapName    string
	// known holds the members of the nearest container, for a path through its slots.
	known []rPart
}

// rRole is what an object is to a Bioconductor container.
type rRole int

const (
	noRole rRole = iota
	assayRole
	samplesRole   // colData or phenoData
	reductionRole // a reducedDim, which has samples in its rows
)

func (p rPart) isTable() bool { return rclass.IsTable(p.object) }

func (p rPart) isContainer() bool {
	return rclass.IsMultiAssay(p.object) || rclass.AsExperiment(p.object) != nil
}

// plainPath lets a name be written with R's @ and backticks.
var plainPath = strings.NewReplacer("@", "$", "`", "")

func (p rPart) child(m rclass.Member) rPart {
	path := Clean(plainPath.Replace(m.Name))
	if p.path != "" {
		path = p.path + "$" + path
	}
	return rPart{path: path, object: m.Object}
}

// members lists what R's own functions would take out of an object. A
// container's table of samples comes last.
func (p rPart) members() (members []rPart) {
	if rclass.IsMultiAssay(p.object) {
		experiments, samples := rclass.MultiAssay(p.object)
		for _, m := range experiments {
			part := p.child(m)
			if part.multiAssay, part.mapName = p.object, m.Name; part.isTable() {
				part.role = assayRole
			}
			members = append(members, part)
		}
		part := p.child(samples)
		part.role, part.multiAssay = samplesRole, p.object
		return append(members, part)
	}
	e := rclass.AsExperiment(p.object)
	if e == nil {
		return p.items(rclass.Contents(p.object))
	}
	add := func(role rRole, list ...rclass.Member) {
		for _, m := range list {
			part := p.child(m)
			part.role, part.experiment, part.multiAssay, part.mapName = role, e, p.multiAssay, p.mapName
			members = append(members, part)
		}
	}
	add(assayRole, e.Assays...)
	add(noRole, e.Alternatives...)
	add(reductionRole, e.Reductions...)
	add(samplesRole, e.Samples)
	return members
}

// slots lists an object's items as they are stored.
func (p rPart) slots() []rPart {
	if p.isContainer() {
		p.known = p.members()
	}
	return p.items(p.object)
}

func (p rPart) items(list *rdata.Object) (items []rPart) {
	if rclass.IsFrame(p.object) && p.rowNames == nil {
		p.rowNames = rclass.RowNames(p.object)
	}
	for _, m := range rclass.Members(list) {
		part := p.child(m)
		part.rowNames, part.known = p.rowNames, p.known
		if k := slices.IndexFunc(p.known, func(known rPart) bool { return known.object == m.Object }); k >= 0 {
			path := part.path
			part = p.known[k]
			part.path = path
		} else if p.role == samplesRole && p.mapName != "" {
			part.role, part.multiAssay, part.mapName = p.role, p.multiAssay, p.mapName
		}
		items = append(items, part)
	}
	return items
}

// visible drops the hidden objects that a workspace may have, such as .Random.seed.
func visible(parts []rPart) []rPart {
	return slices.DeleteFunc(parts, func(p rPart) bool {
		return strings.HasPrefix(p.path, ".") || strings.Contains(p.path, "$.") || strings.HasSuffix(p.path, "$class")
	})
}

// search finds the tables and the containers in a part, the least nested first.
func (p rPart) search(workspace bool, inside func(rPart) []rPart) (found []rPart) {
	const mostSeen = 10_000
	queue := []rPart{p}
	if workspace {
		queue = visible(inside(p))
	}
	seen := map[*rdata.Object]bool{}
	for ; len(queue) > 0 && len(seen) < mostSeen; queue = queue[1:] {
		switch part := queue[0]; {
		case seen[part.object]:
		case part.isTable():
			found = append(found, part)
		case len(queue) < mostSeen:
			if seen[part.object] = true; part.isContainer() {
				found = append(found, part)
			}
			queue = append(queue, visible(inside(part))...)
		}
	}
	return found
}

func (p rPart) tables(workspace bool) []rPart {
	return slices.DeleteFunc(p.search(workspace, rPart.members), rPart.isContainer)
}

func listParts(parts []rPart) string {
	const mostListed = 24
	var entries []string
	for _, part := range parts[:min(len(parts), mostListed)] {
		about := part.object.Class()
		if part.isTable() {
			about = rclass.Describe(part.object)
		}
		entries = append(entries, strings.TrimSpace(Shorten(part.path)+" ("+Shorten(Clean(about))+")"))
	}
	if len(parts) > mostListed {
		entries = append(entries, "and more")
	}
	return strings.Join(entries, ", ")
}
