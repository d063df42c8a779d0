// Package enginetest helps tests find the reference data.
package enginetest

import (
	"os"
	"path/filepath"
	"testing"
)

// Shared returns a path inside the folder that GPNA_SHARED names. It skips the
// test if that variable is not set, and fails it if the path is not there.
func Shared(t testing.TB, elem ...string) string {
	t.Helper()
	root := os.Getenv("GPNA_SHARED")
	if root == "" {
		t.Skip("set GPNA_SHARED to the folder of reference data to run this test")
	}
	path := filepath.Join(root, filepath.Join(elem...))
	if _, err := os.Stat(path); err != nil {
		t.Fatalf("GPNA_SHARED: %v", err)
	}
	return path
}
