package suite

import (
	"errors"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

func TestATurnComesWhenAnotherEndsAndTheWaitIsBounded(t *testing.T) {
	prefix := filepath.Join(t.TempDir(), "new", "browsers")
	synctest.Test(t, func(t *testing.T) {
		first, err := lockOneOf(prefix, 2, time.Second)
		rig.Must(t, err)
		defer first.Close()
		second, err := lockOneOf(prefix, 2, time.Second)
		rig.Must(t, err)
		if _, err := lockOneOf(prefix, 2, time.Second); !errors.Is(err, errNoTurn) {
			t.Fatalf("a third of two turns: %v", err)
		}
		time.AfterFunc(time.Second, func() { _ = second.Close() })
		third, err := lockOneOf(prefix, 2, time.Minute)
		rig.Must(t, err)
		rig.Must(t, third.Close())
	})
}
