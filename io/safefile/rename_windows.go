package safefile

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/windows"
)

var errInUse = errors.New("it is open in another program, or protected: close it, or choose another name")

// rename tries for about a second. Windows replaces no file that is open, and a
// virus scanner or an indexer opens each new one for a moment.
func rename(from, to string) error {
	for wait := 5 * time.Millisecond; wait < time.Second; wait *= 2 {
		err := os.Rename(from, to)
		if !errors.Is(err, windows.ERROR_ACCESS_DENIED) && !errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
			return err
		}
		time.Sleep(wait)
	}
	return errInUse
}
