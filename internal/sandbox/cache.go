package sandbox

import (
	"container/list"
	"iter"
	"strings"
)

// How much the sandbox remembers. Each kind has its own room, so that a flood of one evicts no other.
const (
	maxSignIns      = 5_000 // Each of: waiting for consent, answered, codes, spent codes and states.
	maxConnections  = 20_000
	maxAccessTokens = 10_000
	maxSpentTokens  = 10_000
)

// cache is a map that forgets its least recently used entries once their weights add up to more than its capacity.
type cache[V any] struct {
	capacity int
	weight   int
	elements map[string]*list.Element
	order    list.List // Of cacheEntry, the most recently used first.
}

type cacheEntry[V any] struct {
	key    string
	value  V
	weight int
}

func newCache[V any](capacity int) *cache[V] {
	return &cache[V]{capacity: capacity, elements: map[string]*list.Element{}}
}

func (c *cache[V]) get(key string) (value V, ok bool) {
	element, ok := c.elements[key]
	if !ok {
		return value, false
	}
	c.order.MoveToFront(element)
	return element.Value.(cacheEntry[V]).value, true
}

func (c *cache[V]) put(key string, value V) { c.putWeighted(key, value, 1) }

func (c *cache[V]) putWeighted(key string, value V, weight int) {
	c.delete(key)
	key = strings.Clone(key) // A part of a request would keep all of it in memory.
	c.elements[key] = c.order.PushFront(cacheEntry[V]{key: key, value: value, weight: weight})
	c.weight += weight

	for c.weight > c.capacity {
		c.delete(c.order.Back().Value.(cacheEntry[V]).key)
	}
}

func (c *cache[V]) delete(key string) {
	element, ok := c.elements[key]
	if !ok {
		return
	}
	c.weight -= element.Value.(cacheEntry[V]).weight
	c.order.Remove(element)
	delete(c.elements, key)
}

// all yields the entries in no order. They may be deleted on the way.
func (c *cache[V]) all() iter.Seq2[string, V] {
	return func(yield func(string, V) bool) {
		for key, element := range c.elements {
			if !yield(key, element.Value.(cacheEntry[V]).value) {
				return
			}
		}
	}
}
