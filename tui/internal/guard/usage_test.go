package guard

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// usage is what one command accepts.
type usage struct {
	Command string `json:"command"` // empty for the explorer
	// Flags has entries such as "--output VALUE", "-o = --output" and "--json".
	Flags []string `json:"flags"`
	// Choices has the fixed values of a flag, and under "" those of the first argument.
	Choices map[string][]string `json:"choices,omitempty"`
}

var flagLine = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S+)?  `)

func (p program) flags(t *testing.T, command string) (flags []string) {
	help := p.run(t, strings.Fields(command+" --help")...)
	if strings.Contains(help, "--help-all") {
		help = p.run(t, strings.Fields(command+" --help-all")...)
	}
	for _, match := range flagLine.FindAllStringSubmatch(help, -1) {
		short, long, value := match[1], match[2], match[3]
		if short != "" {
			flags = append(flags, short+" = "+long)
		}
		if value != "" {
			long += " VALUE"
		}
		flags = append(flags, long)
	}
	return flags
}

// choices returns what a shell would offer after a command and a flag.
func (p program) choices(t *testing.T, command, flag string) (choices []string) {
	args := append(strings.Fields("__completeNoDesc "+command+" "+flag), "")
	return slices.DeleteFunc(strings.Fields(p.run(t, args...)), func(word string) bool { return word[0] == ':' })
}

// usages describes every command. A flag's choices are kept only where they first appear.
func (p program) usages(t *testing.T) (usages []usage) {
	seen := map[string]bool{}
	for _, command := range append([]string{""}, p.choices(t, "", "")...) {
		u := usage{Command: command, Flags: p.flags(t, command), Choices: map[string][]string{}}
		asked := []string{""}
		for _, flag := range u.Flags {
			if name, takesValue := strings.CutSuffix(flag, " VALUE"); takesValue {
				asked = append(asked, name)
			}
		}
		for _, flag := range asked {
			choices := p.choices(t, command, flag)
			if key := flag + " " + strings.Join(choices, " "); len(choices) > 0 && !seen[key] {
				u.Choices[flag], seen[key] = choices, true
			}
		}
		usages = append(usages, u)
	}
	return usages
}

// lacking returns those of the released names that are gone.
func lacking(released, current []string) []string {
	return slices.DeleteFunc(slices.Clone(released), func(name string) bool { return slices.Contains(current, name) })
}
