package halt

import (
	"context"
	"errors"
	"testing"
)

func TestRunStopsAtTheFirstCheckAfterTheContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	steps := 0
	err := Run(func() {
		for ; ; steps++ {
			If(ctx)
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || steps != 1 {
		t.Errorf("got %v after %d steps", err, steps)
	}
}

func TestRunPassesOtherPanicsOn(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "a fault" {
			t.Errorf("got %v", cause)
		}
	}()
	_ = Run(func() { panic("a fault") })
}
