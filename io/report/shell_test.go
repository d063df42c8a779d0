package report

import "testing"

func TestWindowsWords(t *testing.T) {
	for word, want := range map[string]string{
		`C:\data\x.csv`: `C:\data\x.csv`,
		"--s1":          "--s1",
		"":              `""`,
		"-0.5":          `"-0.5"`,
		"age,sex":       `"age,sex"`,
		"it's a&b":      `"it's a&b"`,
		`C:\my data\`:   `"C:\my data\\"`,
		`a\"&b`:         `"a\\""&b"`,
		"$(b)`”":        "\"`$(b)```”\"",
		"a\x1b\n":       `"a$([char]27)$([char]10)"`,
	} {
		if got := windowsWord(word); got != want {
			t.Errorf("%q became %s, want %s", word, got, want)
		}
	}
}
