package study

// Transform is a fixed function of a sample's values in one view. It learns
// nothing from other samples, so it may come before cross-validation.
type Transform string

// The transforms. The zero value leaves the values alone.
const (
	Log2   Transform = "log2"   // log2(1 + x)
	LogCPM Transform = "logcpm" // log2(1 + counts per million of the sample's total)
)
