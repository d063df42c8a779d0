// Package safefile writes files so that a failure, a full disk or an interrupt
// leaves whatever was there before whole.
package safefile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// Write replaces the file at path with what fill writes, or else changes
// nothing. It follows symbolic links and keeps an old file's permissions.
// Devices and pipes, such as /dev/stdout, are written directly.
func Write(path string, fill func(io.Writer) error) error {
	return write(path, fill, func() error { return nil })
}

// write calls ready once the content is on disk, and replaces the file only if that succeeds.
func write(path string, fill func(io.Writer) error, ready func() error) error {
	target, old, err := resolve(path)
	switch {
	case err != nil:
	case isStream(old):
		if err = writeStream(path, old, fill); err == nil {
			err = ready()
		}
	default:
		err = viaTemporary(target, old, fill, func(temporary string) error {
			if err := ready(); err != nil {
				return err
			}
			return rename(temporary, target)
		})
	}
	return explain(path, err)
}

// WriteNew never overwrites. If path is taken, it writes name-2.ext, name-3.ext
// and so on instead. It returns the path that it used.
func WriteNew(path string, fill func(io.Writer) error) (string, error) {
	extension := filepath.Ext(path)
	used := path
	err := viaTemporary(path, nil, fill, func(temporary string) error {
		for number := 2; ; number++ {
			// Creating the name claims it, on file systems without hard links too.
			claim, err := os.OpenFile(used, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
			if err == nil {
				if err = cmp.Or(claim.Close(), rename(temporary, used)); err != nil {
					os.Remove(used)
				}
				return err
			}
			if _, absent := os.Lstat(used); absent != nil {
				return err
			}
			used = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, extension), number, extension)
		}
	})
	if err != nil {
		return "", explain(path, err)
	}
	return used, nil
}

// Check reports whether Write could begin, so that a long job can fail before it starts.
func Check(path string) error {
	target, old, err := resolve(path)
	if err == nil && !isStream(old) {
		err = probe(target)
	}
	return explain(path, err)
}

// probe writes an empty file beside target, and removes it.
func probe(target string) error {
	return viaTemporary(target, nil, func(io.Writer) error { return nil }, os.Remove)
}

// resolve returns where path leads, and the file that is there, if any.
func resolve(path string) (target string, old fs.FileInfo, err error) {
	old, err = os.Stat(path)
	switch {
	case path == "":
		return "", nil, errors.New("the file's name is empty")
	case errors.Is(err, fs.ErrNotExist):
		return path, nil, nil
	case err != nil:
		return "", nil, err
	case old.IsDir():
		return "", nil, errors.New("it is a folder: give a file's name")
	case isStream(old):
		return path, old, nil
	case old.Mode().Perm()&0o222 == 0:
		return "", nil, errors.New("it is read-only: choose another name")
	}
	target, err = filepath.EvalSymlinks(path)
	return target, old, err
}

func isStream(info fs.FileInfo) bool {
	return info != nil && (!info.Mode().IsRegular() || standardStream(info) != nil)
}

// standardStream returns the process's own stream to a file, if it has one.
// Redirected to a log, /dev/stdout is a regular file that must not be replaced.
func standardStream(info fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if own, err := stream.Stat(); err == nil && os.SameFile(own, info) {
			return stream
		}
	}
	return nil
}

func writeStream(path string, info fs.FileInfo, fill func(io.Writer) error) error {
	if stream := standardStream(info); stream != nil {
		return fillBuffered(stream, fill)
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return cmp.Or(fillBuffered(file, fill), file.Close())
}

// viaTemporary fills a file beside target, and hands its name to publish once it is safely on disk.
func viaTemporary(target string, old fs.FileInfo, fill func(io.Writer) error, publish func(temporary string) error) error {
	temporary := filepath.Join(filepath.Dir(target), ".gpna-"+rand.Text()[:10]+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(temporary)
	defer file.Close()
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := fillBuffered(file, fill); err != nil {
		return err
	}
	if err := cmp.Or(file.Sync(), file.Close()); err != nil {
		return err
	}
	return publish(temporary)
}

// fillBuffered also catches write errors that fill ignored, since a bufio.Writer keeps its first.
func fillBuffered(file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// explain names the user's path rather than the temporary file, and says what to do.
func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	} else {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	advice := "choose another place, or make room"
	switch {
	case errors.Is(err, fs.ErrNotExist):
		advice = "create its folder first"
	case errors.Is(err, syscall.ENOTDIR):
		advice = "a file is in the way, so choose another name"
	case errors.Is(err, fs.ErrPermission):
		advice = "choose a folder that you can write to"
	}
	return fmt.Errorf("cannot write %s: %w; %s", path, err, advice)
}
