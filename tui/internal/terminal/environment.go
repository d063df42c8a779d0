package terminal

import (
	"cmp"
	"os"
	"strings"
)

// NeedsASCII reports whether the environment rules out the Unicode glyphs:
// a locale of another encoding, or a console whose font lacks them. With no
// locale at all, as in containers and on Windows, Unicode is the likelier.
func NeedsASCII() bool {
	kind := os.Getenv("TERM")
	if kind == "linux" || strings.HasPrefix(kind, "linux-") || strings.HasPrefix(kind, "vt") && !strings.HasPrefix(kind, "vte") {
		return true
	}
	locale := strings.ToLower(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_CTYPE"), os.Getenv("LANG")))
	return locale != "" && !strings.Contains(strings.ReplaceAll(locale, "-", ""), "utf8")
}
