// Command typecheck checks a module and its tests for other platforms:
//
//	typecheck FOLDER OS/ARCH...
//
// It reads the source alone, which takes seconds where compiling for a platform takes minutes.
package main

import (
	"log"
	"os"
	"strings"

	"golang.org/x/tools/go/packages"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 3 {
		log.Fatal("usage: typecheck FOLDER OS/ARCH...")
	}
	for _, platform := range os.Args[2:] {
		system, processor, _ := strings.Cut(platform, "/")
		config := packages.Config{
			Dir: os.Args[1], Mode: packages.LoadAllSyntax, Tests: true,
			Env: append(os.Environ(), "GOOS="+system, "GOARCH="+processor),
		}
		loaded, err := packages.Load(&config, "./...")
		if err != nil {
			log.Fatal(platform, ": ", err)
		}
		if packages.PrintErrors(loaded) > 0 || len(loaded) == 0 {
			log.Fatal("the code does not build for ", platform)
		}
		log.Print("ok  ", platform)
	}
}
