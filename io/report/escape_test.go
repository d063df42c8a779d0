package report

import (
	"math"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"
)

var hostileNames = []string{
	`<script>alert(1)</script>`, `"><img src=x onerror=alert(1)>`, `</text></svg>&amp;`, `=HYPERLINK("a","b")`, `+cmd|' /C calc'!A0`,
	`@SUM(1)`, `-2+3`, `$(echo a) ; b`, "`echo a`", `it's, "quoted"`, `基因 é {{.Title}} %s`, strings.Repeat("long ", 60),
}

func TestCSVTextDisarmsOnlyFormulas(t *testing.T) {
	for name, want := range map[string]string{
		"=1+1": "'=1+1", "\t=1": "'\t=1", "@a": "'@a", "-a": "'-a", "+1+1": "'+1+1", "＝1": "'＝1",
		"-1": "-1", "+0.5": "+0.5", "miR-21": "miR-21", "": "",
	} {
		if got := csvText(name); got != want {
			t.Errorf("%q became %q, want %q", name, got, want)
		}
	}
}

func TestAShellReadsBackTheSameWords(t *testing.T) {
	bash, err := exec.LookPath("bash")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("bash is not the system's shell")
	}
	words := append(slices.Clone(hostileNames), "", "*", "~", "#a", "a\nb", "\x1b[2J", "\xff", `\`, "{a,b}", "plain/file.csv")
	line := ShellCommand(words...)
	if Printable(line) != line || strings.Contains(line, "\n") {
		t.Errorf("%q is not one printable line", line)
	}
	out, err := exec.Command(bash, "-c", `printf '%s\0' `+line).Output()
	if got := strings.Split(strings.TrimSuffix(string(out), "\x00"), "\x00"); err != nil || !slices.Equal(got, words) {
		t.Errorf("bash read %q (%v)", got, err)
	}
}

func TestDigitsAreSignificant(t *testing.T) {
	for value, want := range map[float64]string{
		0: "0", 0.5: "0.500", 0.99996: "1.00", -12.345: "-12.3", 12345: "12345", 1.5e-7: "1.50e-07", math.Inf(1): "Inf", math.NaN(): "–",
	} {
		if got := Digits(value, 3); got != want {
			t.Errorf("%g became %q, want %q", value, got, want)
		}
	}
}

func TestTableAlignsByDisplayWidth(t *testing.T) {
	table := Table{Header: []string{"name", "n"}, Rows: [][]string{{"基因x", "10"}, {"a\x1b", "2"}, {"b"}}}
	if got, want := table.String(), "  name    n\n  基因x  10\n  a\ufffd      2\n  b\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	table.Add(strings.Repeat("x", 200), "3")
	if got := table.String(); strings.Index(got, "\n") > 80 || !strings.Contains(got, strings.Repeat("x", 200)) {
		t.Errorf("one long name gave\n%s", got)
	}
}
