package worker

import "container/list"

// What a worker remembers: the fits of the latest settings, within both a
// count and a size, and the results of the latest other jobs.
const (
	mostFits    = 2000
	fitBytes    = 32 << 20
	resultCount = 48
)

// memory holds values up to a total cost, and forgets the least recently used.
// It always holds the latest.
type memory[T any] struct {
	spare   int
	order   list.List // of *memo[T], most recent first
	entries map[string]*list.Element
}

type memo[T any] struct {
	key   string
	value T
	cost  int
}

func newMemory[T any](budget int) *memory[T] {
	return &memory[T]{spare: budget, entries: map[string]*list.Element{}}
}

func (m *memory[T]) recall(key string) (value T, found bool) {
	entry, found := m.entries[key]
	if !found {
		return value, false
	}
	m.order.MoveToFront(entry)
	return entry.Value.(*memo[T]).value, true
}

func (m *memory[T]) keep(key string, value T, cost int) {
	if old, found := m.entries[key]; found {
		m.forget(old)
	}
	m.entries[key] = m.order.PushFront(&memo[T]{key, value, cost})
	for m.spare -= cost; m.spare < 0 && m.order.Len() > 1; {
		m.forget(m.order.Back())
	}
}

func (m *memory[T]) forget(entry *list.Element) {
	old := m.order.Remove(entry).(*memo[T])
	delete(m.entries, old.key)
	m.spare += old.cost
}
