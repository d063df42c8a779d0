package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gpna/gpna/io/table/internal/rdata"
)

// rPart is an object inside an R file.
type rPart struct {
	path   string // such as study$meth
	object *rdata.Object
	// frame is the data frame of which the object is a column, if it is one.
	frame *rdata.Object
}

func (r *Reader) readR(s *source, names []string) ([]*Table, error) {
	root, workspace, err := rdata.Decode(s, r.budget)
	if err != nil {
		return nil, err
	}
	parts := make([]rPart, len(names))
	for k, name := range names {
		if parts[k], err = findPart(rPart{object: root}, workspace, name); err != nil {
			return nil, err
		}
	}
	// Making a table of a frame frees its columns, so lone vectors go first.
	made := map[*rdata.Object]*Table{}
	tables := make([]*Table, len(parts))
	for _, vectors := range []bool{true, false} {
		for k, part := range parts {
			if part.object.IsVector() != vectors {
				continue
			}
			if made[part.object] == nil {
				if made[part.object], err = r.rTable(s.raw.ctx, part); err != nil {
					return nil, err
				}
			}
			tables[k] = made[part.object]
		}
	}
	return tables, nil
}

// isFrame tells whether a list is a data frame, or has the shape of one.
func isFrame(o *rdata.Object) bool {
	if o == nil || o.Kind != rdata.List || o.Len() == 0 {
		return false
	}
	return o.Inherits("data.frame") || len(o.Names()) == o.Len() && !slices.ContainsFunc(o.Items, func(item *rdata.Object) bool {
		// Named vectors need not be in the same order, so they are not columns.
		return !item.IsVector() || item.Len() != o.Items[0].Len() || item.Attribute("dim") != nil || item.Attribute("names") != nil
	})
}

func (p rPart) isTable() bool { return p.object.IsVector() || isFrame(p.object) }

func (p rPart) children() (children []rPart) {
	if p.object == nil {
		return nil
	}
	names := p.object.Names()
	for k, item := range p.object.Items {
		child := rPart{path: strconv.Itoa(k + 1), object: item}
		if k < len(names) && names[k] != "" {
			child.path = Clean(names[k])
		}
		if p.path != "" {
			child.path = p.path + "$" + child.path
		}
		if p.object.Inherits("data.frame") {
			child.frame = p.object
		}
		children = append(children, child)
	}
	return children
}

// visible drops the hidden objects that a workspace may have, such as .Random.seed.
func visible(parts []rPart) []rPart {
	return slices.DeleteFunc(parts, func(p rPart) bool {
		return strings.HasPrefix(p.path, ".") || strings.Contains(p.path, "$.")
	})
}

// findPart follows a name such as study$meth. Where a list has just one item,
// or only one table ends with the name, it may leave out the start.
func findPart(root rPart, workspace bool, name string) (rPart, error) {
	const mostSteps = 64 // an environment can hold itself
	at, rest := root, Clean(strings.NewReplacer("@", "$", "`", "").Replace(name))
	for step := range mostSteps {
		if rest == "" && at.isTable() && (step > 0 || !workspace) {
			return at, nil
		}
		children := at.children()
		own := func(child rPart) string { return strings.TrimPrefix(child.path[len(at.path):], "$") }
		k := slices.IndexFunc(children, func(child rPart) bool { return rest == own(child) || strings.HasPrefix(rest, own(child)+"$") })
		if k >= 0 {
			at, rest = children[k], strings.TrimPrefix(rest[len(own(children[k])):], "$")
		} else if children = visible(children); len(children) == 1 {
			at = children[0]
		} else {
			break
		}
	}
	all := root.tables(workspace)
	if found := slices.DeleteFunc(slices.Clone(all), func(p rPart) bool { return !strings.HasSuffix(p.path, "$"+name) }); rest != "" && len(found) == 1 {
		return found[0], nil
	}
	inside := listParts(all)
	switch {
	case rest == "" && at.object.Attribute("Dim") != nil:
		return rPart{}, errors.New("it holds a matrix of the Matrix package, such as a sparse one; save it again after as.matrix()")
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

// tables finds the tables in a part, the least nested first.
func (p rPart) tables(workspace bool) (found []rPart) {
	const mostSeen = 10_000
	queue := []rPart{p}
	if workspace {
		queue = visible(p.children())
	}
	seen := map[*rdata.Object]bool{}
	for ; len(queue) > 0 && len(seen) < mostSeen; queue = queue[1:] {
		switch part := queue[0]; {
		case seen[part.object] || strings.HasSuffix(part.path, "$class"):
		case part.isTable():
			found = append(found, part)
		case len(queue) < mostSeen:
			seen[part.object] = true
			queue = append(queue, visible(part.children())...)
		}
	}
	return found
}

func listParts(parts []rPart) string {
	const mostListed = 24
	var entries []string
	for _, part := range parts[:min(len(parts), mostListed)] {
		entries = append(entries, strings.TrimSpace(Shorten(part.path)+" ("+describe(part.object)+")"))
	}
	if len(parts) > mostListed {
		entries = append(entries, "and more")
	}
	return strings.Join(entries, ", ")
}

func describe(o *rdata.Object) string {
	if isFrame(o) {
		rows, _, _ := shapeOf(o.Items[0])
		return fmt.Sprintf("data frame, %d by %d", rows, o.Len())
	}
	if rows, cols, _ := shapeOf(o); o.Attribute("dim").Len() == 2 {
		return fmt.Sprintf("matrix, %d by %d", rows, cols)
	}
	if o.Inherits("factor") {
		return fmt.Sprintf("factor of %d", o.Len())
	}
	return fmt.Sprintf("vector of %d", o.Len())
}
