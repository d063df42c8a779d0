package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func TestTheEmbeddedFilesAreCurrent(t *testing.T) {
	for _, d := range designs {
		for name, want := range d.tables() {
			path := filepath.Join("..", d.name, name+".csv")
			content, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if got, err := csv.NewReader(strings.NewReader(string(content))).ReadAll(); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s is not what the generator writes (%v): run go generate ./sample_data", path, err)
			}
		}
	}
}
