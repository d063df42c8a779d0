package study

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/gpna/gpna/engine"
	"github.com/gpna/gpna/engine/caution"
	"github.com/gpna/gpna/io/study/internal/source"
	"github.com/gpna/gpna/io/table"
)

// Input identifies a file that was read.
type Input struct {
	Path  string `json:"path"`
	Bytes int64  `json:"bytes"`
	// Checksum is "crc32:" and the IEEE checksum of the file's bytes, in hexadecimal.
	Checksum string `json:"checksum"`
}

// Place is what it takes to read an Input again.
type Place struct {
	// File is the absolute path, without any part. It is empty for standard input.
	File string `json:"file,omitempty"`
	// ID and Orientation are as they were given in the Source.
	ID          string      `json:"id,omitempty"`
	Orientation Orientation `json:"samples_in,omitempty"`
}

func (r *Recipe) addInput(t source.Table, given Source) {
	place := Place{ID: given.ID, Orientation: given.Orientation}
	if file, _ := table.Split(t.Path); file != "-" {
		place.File, _ = filepath.Abs(file) // without it, the path is tried as it was given
	}
	r.Inputs, r.Places = append(r.Inputs, Input{t.Path, t.Bytes, fmt.Sprintf("crc32:%08x", t.Checksum)}), append(r.Places, place)
}

// absolute is a path that holds from any folder. It leaves alone what is no file's.
func absolute(path string) string {
	file, _ := table.Split(path)
	if full, err := filepath.Abs(file); err == nil && path != "" && file != "-" {
		return full + path[len(file):]
	}
	return path
}

// recorded is an input and its place, which is zero in an older recipe.
type recorded struct {
	Input
	Place
}

func (r Recipe) recorded(k int) recorded {
	if k < len(r.Places) {
		return recorded{r.Inputs[k], r.Places[k]}
	}
	return recorded{Input: r.Inputs[k]}
}

// file parts Path into the file and its ":PART", though the file may be gone.
func (in recorded) file() (file, part string) {
	name := filepath.Base(in.File)
	for end := len(in.Path); end > 0 && in.File != ""; end-- {
		if (end == len(in.Path) || in.Path[end] == ':') && filepath.Base(in.Path[:end]) == name {
			return in.Path[:end], in.Path[end:]
		}
	}
	file, _ = table.Split(in.Path)
	return file, in.Path[len(file):]
}

// locate looks where the file was, and where it would be had it moved with the
// model. A file of the recorded size is preferred.
func (in recorded) locate(modelFolder string) (string, error) {
	file, part := in.file()
	if file == "-" {
		return "", errors.New("the model's data came from standard input; give its files")
	}
	places := []string{in.File, file, filepath.Join(modelFolder, file), filepath.Join(modelFolder, "..", file), filepath.Join(modelFolder, filepath.Base(file))}
	if here, _ := filepath.Abs(file); here == in.File {
		places[0] = file // as the user would type it
	}
	var ofOtherSize string
	for _, place := range places {
		if info, err := os.Stat(place); err == nil && info.Size() == in.Bytes {
			return place + part, nil
		} else if err == nil && (info.Mode().IsRegular() || info.IsDir()) {
			ofOtherSize = cmp.Or(ofOtherSize, place)
		}
	}
	if ofOtherSize == "" {
		return "", fmt.Errorf("the model was made from %s, which is neither there nor beside the model; give its files", table.Clean(cmp.Or(in.File, file)))
	}
	return ofOtherSize + part, nil
}

// Locate gives o the files that the recipe's study was read from, and the flags
// that they needed. modelPath is the file that holds the recipe. After loading,
// Changes tells whether they are still the same.
func (r Recipe) Locate(o Options, modelPath string) (Options, error) {
	if len(r.Inputs) != r.NumViews()+1 {
		return o, errors.New("the model was not made from files; give the study's files")
	}
	restore := func(to *Source, in recorded) (err error) {
		to.ID, to.Orientation = cmp.Or(to.ID, in.ID), cmp.Or(to.Orientation, in.Orientation)
		to.Path, err = in.locate(filepath.Dir(modelPath))
		return err
	}
	follow := func(path *string, saved string) { // a file that is not found fails when it is read
		if found, err := (recorded{Input: Input{Path: saved, Bytes: -1}}).locate(filepath.Dir(modelPath)); err == nil && saved != "" && cmp.Or(*path, saved) == saved {
			*path = found
		}
	}
	follow(&o.Rename, r.Rename)
	views := make([]ViewSource, r.NumViews())
	for _, v := range engine.EachView(len(views)) {
		views[v] = o.View(v)
		follow(&views[v].FeaturesIn, r.View(v).FeaturesIn)
		if err := restore(&views[v].Source, r.recorded(int(v))); err != nil {
			return o, err
		}
	}
	o.SetViews(views)
	o.Decimal = cmp.Or(o.Decimal, r.Decimal)
	err := restore(&o.Outcome, r.recorded(len(views)))
	return o, err
}

// Changes names the files of a later study whose contents are not the recipe's.
func (r Recipe) Changes(later Recipe) (list caution.List) {
	for k, in := range later.Inputs[:min(len(later.Inputs), len(r.Inputs))] {
		file, _ := later.recorded(k).file()
		change := caution.Text(table.Clean(file) + " has changed since the model was made; fit again, or restore the file")
		if was := r.Inputs[k]; (in.Bytes != was.Bytes || in.Checksum != was.Checksum) && !slices.Contains(list, caution.Caution(change)) {
			list = append(list, change)
		}
	}
	return list
}
