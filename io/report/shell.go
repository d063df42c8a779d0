package report

import (
	"fmt"
	"runtime"
	"strings"

	"github.com/gpna/gpna/io/internal/pattern"
)

// ShellCommand joins words into a line that the system's shell splits back
// into the same words: a POSIX shell, or on Windows, PowerShell. There cmd.exe
// does too, unless a word holds $, ` or %.
func ShellCommand(words ...string) string {
	quote := posixWord
	if runtime.GOOS == "windows" {
		quote = windowsWord
	}
	quoted := make([]string, len(words))
	for k, word := range words {
		quoted[k] = quote(word)
	}
	return strings.Join(quoted, " ")
}

var (
	plainPOSIX = pattern.New(`^[\pL\pN_@%+:,./-][\pL\pN_@%+=:,./-]*$`)
	// PowerShell cuts a word that starts with a dash at a dot or a colon.
	plainWindows = pattern.New(`^(-[\pL\pN_-]*|[\pL\pN_./\\][\pL\pN_+=:./\\-]*)$`)
	// beforeQuote is the backslashes that a program's own splitting would take for an escape.
	beforeQuote = pattern.New(`(\\+)("|$)`)
)

func posixWord(word string) string {
	if plainPOSIX.MatchString(word) {
		return word
	}
	if Printable(word) == word && !strings.Contains(word, "\n") {
		return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	// Bytes that must not reach the terminal are spelt out.
	escaped := "$'"
	for _, b := range []byte(word) {
		if b < ' ' || b > '~' || b == '\'' || b == '\\' {
			escaped += fmt.Sprintf(`\%03o`, b)
		} else {
			escaped += string(rune(b))
		}
	}
	return escaped + "'"
}

// windowsWord uses double quotes, the only kind inside which cmd.exe runs nothing.
func windowsWord(word string) string {
	if plainWindows.MatchString(word) {
		return word
	}
	var quoted strings.Builder
	for _, r := range beforeQuote.ReplaceAllString(word, "$1$1$2") {
		switch char := string(r); {
		case r == '"':
			quoted.WriteString(`""`)
		case strings.ContainsRune("$`“”„", r): // PowerShell takes curly quotes for straight ones
			quoted.WriteString("`" + char)
		case r == '\n' || Printable(char) != char:
			fmt.Fprintf(&quoted, "$([char]%d)", r)
		default:
			quoted.WriteString(char)
		}
	}
	return `"` + quoted.String() + `"`
}
