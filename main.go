// Gpna explores sparse collaborative learning in the terminal.
package main

import (
	"os"

	"github.com/gpna/gpna/tui/cli"
)

func main() { os.Exit(cli.Main()) }
