package cli

import (
	"errors"

	"golang.org/x/sys/windows"
)

// isClosedPipe knows Windows' own errors for it, which Go does not turn into EPIPE.
func isClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA) || errors.Is(err, windows.ERROR_PIPE_NOT_CONNECTED)
}
