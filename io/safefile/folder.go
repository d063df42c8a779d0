package safefile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// File is one file of a folder, and what to write in it.
type File struct {
	Name string
	Fill func(io.Writer) error
}

// WriteFolder is Write for files that belong together. It creates the folder
// if need be, and replaces no file until all of them are safely on disk.
func WriteFolder(folder string, files []File) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return explain(folder, err)
	}
	return writeTogether(folder, files)
}

// writeTogether holds back the first file until the rest are written.
func writeTogether(folder string, files []File) error {
	if len(files) == 0 {
		return nil
	}
	var rest error
	err := write(filepath.Join(folder, files[0].Name), files[0].Fill, func() error {
		rest = writeTogether(folder, files[1:])
		return rest
	})
	if rest != nil {
		return rest
	}
	return err
}

// CheckFolder is Check for WriteFolder. It creates nothing.
func CheckFolder(folder string) error {
	nearest := filepath.Clean(folder)
	for {
		if _, err := os.Stat(nearest); !errors.Is(err, fs.ErrNotExist) || nearest == filepath.Dir(nearest) {
			return explain(folder, probe(filepath.Join(nearest, "file")))
		}
		nearest = filepath.Dir(nearest)
	}
}
