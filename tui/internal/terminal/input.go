package terminal

import "os"

// promptInput is the terminal's input, read so that a key does not wait for a busy program.
//
// Bubbletea's reader hands a key to the event loop and goes straight back into
// a blocking system call. The event loop is then queued on that thread's
// processor, and while the others are all computing, nothing runs it until the
// runtime notices, 10 to 20 ms later. Waking the loop just before makes the
// reader wait for it instead, which frees the processor at once.
type promptInput struct {
	*os.File
	wake func()
}

// wakeMsg asks nothing of the model, and draws no frame.
type wakeMsg struct{}

func (in *promptInput) Read(b []byte) (int, error) {
	n, err := in.File.Read(b)
	in.wake()
	return n, err
}
