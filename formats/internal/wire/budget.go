package wire

import "fmt"

// MaxDepth is how deeply containers may nest.
const MaxDepth = 256

// ErrTooDeep reports nesting beyond MaxDepth.
var ErrTooDeep = fmt.Errorf("%w: values nest more than %d deep", ErrLimit, MaxDepth)

// A file may expand to a fixed allowance plus so much for each of its bytes.
// There is thus no largest file, yet the work stays linear in its size.
const (
	baseValues, valuesPerByte     = 4 << 20, 8
	baseText, textPerByte         = 128 << 20, 64
	baseInflated, inflatedPerByte = 64 << 20, 32
)

// Allowance is one quantity that decoding uses up.
type Allowance struct {
	unit        string
	left, limit uint64
}

// Left returns how much may still be spent.
func (a *Allowance) Left() uint64 { return a.left }

// Fits reports an error if less than n is left.
func (a *Allowance) Fits(n uint64) error {
	if n > a.left {
		return fmt.Errorf("%w: a file of this size may expand to at most %d %s", ErrLimit, a.limit, a.unit)
	}
	return nil
}

// Spend uses up n, or reports an error if less is left.
func (a *Allowance) Spend(n uint64) error {
	if n > a.left {
		return a.Fits(n)
	}
	a.left -= n
	return nil
}

// Budget bounds one pass over a file.
type Budget struct {
	Values   Allowance // scalars and containers, each repeat counted
	Text     Allowance // bytes of keys, names and strings, each reference counted
	Inflated Allowance // bytes that come out of decompression
}

// NewBudget returns the budget for a file of size bytes.
func NewBudget(size int) *Budget {
	allow := func(unit string, base, perByte uint64) Allowance {
		limit := base + perByte*uint64(size)
		return Allowance{unit: unit, left: limit, limit: limit}
	}
	return &Budget{
		Values:   allow("values", baseValues, valuesPerByte),
		Text:     allow("bytes of text", baseText, textPerByte),
		Inflated: allow("decompressed bytes", baseInflated, inflatedPerByte),
	}
}

// Value accounts for one value that brings so many bytes of text.
func (b *Budget) Value(textBytes int) error {
	if err := b.Values.Spend(1); err != nil {
		return err
	}
	return b.Text.Spend(uint64(textBytes))
}

// CheckReadable lets a writer refuse a file of size bytes that holds more text
// than a reader would take from it.
func CheckReadable(size int, textBytes uint64) error {
	if err := NewBudget(size).Text.Fits(textBytes); err != nil {
		return fmt.Errorf("the entries repeat too much text to be read back: %w", err)
	}
	return nil
}
