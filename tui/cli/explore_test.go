package cli

import "testing"

func TestExplorerWithoutATerminalPointsToFit(t *testing.T) {
	fail(t, exitUsage, "gpna fit")
	fail(t, exitUsage, "gpna fit", simulateStudy(t)...)
}

func TestExplorerRefusesWhatItCannotMean(t *testing.T) {
	fail(t, exitUsage, "did you mean 'gpna predict'", "predikt", "m.json", "x.csv")
	fail(t, exitUsage, "did you mean 'gpna --study glucose'", "glucose")
	fail(t, exitUsage, `no view "3"`, "x.csv", "z.csv", "y.csv", "--transform", "3=log2")
	fail(t, exitUsage, "give three files", "--response", "her2")
	fail(t, exitUsage, "give three files", "--group", "subject")
	fail(t, exitUsage, "not both", "--study", "glucose", "x.csv", "z.csv", "y.csv")
	fail(t, exitUsage, "choose from", "--theme", "pink")
}
