// Package dict holds the rules that make a dictionary the same thing in every
// binary format: unique UTF-8 keys in byte order, with UTF-8 values.
package dict

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/formats/internal/wire"
	"github.com/jpserve/jpserve/jpnt"
)

func byKey(a, b jpnt.Entry) int { return strings.Compare(a.Key, b.Key) }

// Refuse returns the error for valid data that is no dictionary.
func Refuse(reason string) error { return fmt.Errorf("%w: %s", wire.ErrNotDictionary, reason) }

// RefuseValue returns the error for a key whose value is neither text nor null.
func RefuseValue(key string) error {
	return Refuse("the value of " + wire.Quote(key) + " is neither a string nor null")
}

// Collector gathers the entries of a file. It refuses a duplicate at once, so
// that the error has an offset and a file cannot fill memory by repeating itself.
type Collector struct {
	entries []jpnt.Entry
	seen    map[string]struct{} // nil for as long as the keys ascend
}

// Grow makes room for n entries that are known to be in the file.
func (c *Collector) Grow(n int) { c.entries = slices.Grow(c.entries, n) }

// Add takes the next entry.
func (c *Collector) Add(key, value string) error {
	n := len(c.entries)
	if c.seen == nil && n > 0 && key <= c.entries[n-1].Key {
		c.seen = make(map[string]struct{}, cap(c.entries))
		for _, e := range c.entries {
			c.seen[e.Key] = struct{}{}
		}
	}
	if c.seen != nil {
		if c.seen[key] = struct{}{}; len(c.seen) == n {
			return Refuse("duplicate key " + wire.Quote(key))
		}
	}
	if n == cap(c.entries) {
		c.Grow(n) // append's gentler growth would copy a large dictionary five times
	}
	c.entries = append(c.entries, jpnt.Entry{Key: key, Value: value})
	return nil
}

// Entries returns what was added, in key order.
func (c *Collector) Entries() []jpnt.Entry {
	if c.seen != nil {
		slices.SortFunc(c.entries, byKey)
	}
	return c.entries
}
