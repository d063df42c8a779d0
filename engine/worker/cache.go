package worker

import "container/list"

// What a worker remembers: the fits of the latest settings, within both a
// count and a size, and the results of the latest other jobs.
const (
	mostFits    = 2000
	fitBytes    = 32 << 20
	resultCount = 48
)

// cache holds values up to a total cost, and forgets the least recently used.
// It always holds the latest.
type cache[T any] struct {
	spare   int
	order   list.List // of *cacheEntry[T], most recent first
	entries map[string]*list.Element
}

type cacheEntry[T any] struct {
	key   string
	value T
	cost  int
}

func newCache[T any](budget int) *cache[T] {
	return &cache[T]{spare: budget, entries: map[string]*list.Element{}}
}

func (c *cache[T]) get(key string) (value T, found bool) {
	entry, found := c.entries[key]
	if !found {
		return value, false
	}
	c.order.MoveToFront(entry)
	return entry.Value.(*cacheEntry[T]).value, true
}

func (c *cache[T]) put(key string, value T, cost int) {
	if old, found := c.entries[key]; found {
		c.remove(old)
	}
	c.entries[key] = c.order.PushFront(&cacheEntry[T]{key, value, cost})
	for c.spare -= cost; c.spare < 0 && c.order.Len() > 1; {
		c.remove(c.order.Back())
	}
}

func (c *cache[T]) remove(entry *list.Element) {
	old := c.order.Remove(entry).(*cacheEntry[T])
	delete(c.entries, old.key)
	c.spare += old.cost
}
