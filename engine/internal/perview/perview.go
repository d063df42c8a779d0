// Package perview reads and writes values that are stored for each view as an
// array of the first two, and a slice of the rest.
package perview

// At returns one view's value, or the zero value if the view is not there.
func At[T any, V ~int](pair [2]T, more []T, v V) (value T) {
	if v < 2 {
		return pair[v]
	}
	if int(v)-2 < len(more) {
		return more[v-2]
	}
	return value
}

// Split is the inverse of At.
func Split[T any](all []T) (pair [2]T, more []T) {
	taken := copy(pair[:], all)
	return pair, append(more, all[taken:]...)
}

// Make returns a value for each of the first count views.
func Make[T any, V ~int](count int, value func(V) T) []T {
	all := make([]T, count)
	for v := range all {
		all[v] = value(V(v))
	}
	return all
}
