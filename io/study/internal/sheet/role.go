package sheet

import (
	"fmt"
	"strings"

	"github.com/gpna/gpna/engine"
)

// Role is what a table is given as. An engine.View converts to it.
type Role int

const (
	// Outcome is the role of the outcome table, which comes after every view.
	Outcome Role = engine.MaxViews
	// Roles is the number of roles.
	Roles = int(Outcome) + 1
)

// Args returns the flag that sets something of the role's table, and its value.
func (r Role) Args(name, value string) []string {
	if prefix, own := map[Role]string{0: "x", 1: "z", Outcome: "y"}[r]; own {
		return []string{"--" + prefix + "-" + name, value}
	}
	return []string{"--" + name, fmt.Sprintf("%d=%s", r+1, value)}
}

// Flag writes Args for a message. The value may be empty.
func (r Role) Flag(name, value string) string {
	text := strings.TrimSpace(strings.Join(r.Args(name, value), " "))
	if strings.HasSuffix(text, "=") {
		text += "..."
	}
	return text
}
