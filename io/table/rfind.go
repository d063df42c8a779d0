package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gpna/gpna/io/table/internal/rclass"
)

// rFile is a decoded R file.
type rFile struct {
	root      rPart
	workspace bool
}

// follow goes along a name such as study$meth to a table or a container. Where a
// list has just one item, or only one object ends with the name, the start may
// be left out. If the name leads nowhere, rest is what was left of it.
func (f rFile) follow(name string) (at rPart, rest string) {
	const mostSteps = 64 // an environment can hold itself
	name = Clean(plainPath.Replace(name))
	at, rest = f.root, name
	for step := range mostSteps {
		if rest == "" && (at.isTable() || at.isContainer()) && (step > 0 || !f.workspace) {
			return at, ""
		}
		members := at.members()
		children := slices.Concat(members, at.slots())
		own := func(child rPart) string { return strings.TrimPrefix(child.path[len(at.path):], "$") }
		k := slices.IndexFunc(children, func(child rPart) bool { return rest == own(child) })
		if k < 0 {
			k = slices.IndexFunc(children, func(child rPart) bool { return strings.HasPrefix(rest, own(child)+"$") })
		}
		if k >= 0 {
			at, rest = children[k], strings.TrimPrefix(rest[len(own(children[k])):], "$")
		} else if members = visible(members); len(members) == 1 {
			at = members[0]
		} else {
			break
		}
	}
	if rest == "" {
		return at, ""
	}
	for _, inside := range []func(rPart) []rPart{rPart.members, rPart.slots} {
		found := slices.DeleteFunc(f.root.search(f.workspace, inside), func(p rPart) bool { return !strings.HasSuffix(p.path, "$"+name) })
		if len(found) == 1 {
			return found[0], ""
		} else if len(found) > 1 {
			break
		}
	}
	return at, rest
}

// find returns the table or the experiment that a name means.
func (f rFile) find(name string) (rPart, error) {
	at, rest := f.follow(name)
	if rest == "" && (at.isTable() && (at.path != "" || !f.workspace) || rclass.AsExperiment(at.object) != nil) {
		return at, nil
	}
	all := f.root.tables(f.workspace)
	inside := listParts(all)
	switch {
	case len(all) == 0:
		return rPart{}, errors.New("it holds no matrix, data frame or vector")
	case rest != "":
		return rPart{}, fmt.Errorf("it has no object %q; it holds %s", name, inside)
	case name != "" && len(at.tables(false)) == 0:
		return rPart{}, fmt.Errorf("%s is not a matrix, data frame or vector; the file holds %s", at.path, inside)
	case name != "":
		inside = listParts(at.tables(false))
	}
	return rPart{}, fmt.Errorf("choose an object, as FILE:NAME; it holds %s", inside)
}

// measurements returns an experiment's one assay, or a table itself.
func (p rPart) measurements() (rPart, error) {
	e := rclass.AsExperiment(p.object)
	switch {
	case e == nil:
		return p, nil
	case e.OnlyAssay() >= 0:
		return p.members()[e.OnlyAssay()], nil
	}
	which := "it"
	if p.path != "" {
		which = Shorten(p.path)
	}
	return rPart{}, fmt.Errorf("%s has %d assays; choose a table, as FILE:NAME, from %s", which, len(e.Assays), listParts(p.tables(false)))
}

// sampleTable returns a container's table of samples.
func (p rPart) sampleTable() rPart {
	members := p.members()
	return members[len(members)-1]
}
