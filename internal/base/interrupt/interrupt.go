// Package interrupt stops long loops when a context is done, without an error result in
// every function between them and the caller. It unwinds the stack, as encoding/gob does on bad input.
package interrupt

import "context"

// callsPerCheck keeps the cost of asking the context out of a loop over words.
const callsPerCheck = 256

// Checker is for one goroutine. The zero value is ready. Check does nothing outside Run, or on nil.
type Checker struct {
	ctx         context.Context // that of Run, while it runs
	calls       uint32
	interrupted bool
}

type interruption struct{ err error }

// Run calls work, and returns the error of ctx if that has stopped it at a Check. Whatever work was
// changing is then half done.
func (c *Checker) Run(ctx context.Context, work func()) (err error) {
	if ctx.Done() == nil {
		work()
		return nil
	}
	outer := c.ctx
	c.ctx = ctx
	defer func() {
		c.ctx = outer
		switch p := recover().(type) {
		case nil:
		case interruption:
			err, c.interrupted = p.err, true
		default:
			panic(p)
		}
	}()
	work()
	return nil
}

// Interrupted reports whether any Run has been stopped.
func (c *Checker) Interrupted() bool { return c.interrupted }

// Check marks a step of a loop at which Run may end. The caller must hold no lock.
func (c *Checker) Check() {
	if c == nil {
		return
	}
	if c.calls++; c.calls%callsPerCheck == 0 {
		c.CheckNow()
	}
}

// CheckNow is Check for a step that takes long by itself.
func (c *Checker) CheckNow() {
	if c == nil || c.ctx == nil {
		return
	}
	if err := c.ctx.Err(); err != nil {
		panic(interruption{err})
	}
}
