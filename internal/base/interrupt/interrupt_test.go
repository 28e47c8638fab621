package interrupt

import (
	"context"
	"errors"
	"testing"
)

func TestRunEndsSoonAfterItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var c Checker
	steps := 0
	loop := func() {
		steps = 0
		for range 10 * callsPerCheck {
			c.Check()
			if steps++; steps == callsPerCheck {
				cancel()
			}
		}
	}
	if err := c.Run(ctx, loop); !errors.Is(err, context.Canceled) || steps > 2*callsPerCheck {
		t.Errorf("got %v after %d steps", err, steps)
	}
	if loop(); steps != 10*callsPerCheck {
		t.Errorf("outside Run, the loop ended after %d steps", steps)
	}
}

func TestOtherPanicsPass(t *testing.T) {
	defer func() {
		if p := recover(); p != "fault" {
			t.Errorf("recovered %v", p)
		}
	}()
	_ = new(Checker).Run(t.Context(), func() { panic("fault") })
}
