package suite

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/tty"
)

// Paper is what a caller's device has printed.
type Paper struct {
	mu   sync.Mutex
	text string
}

// Print adds to the paper.
func (p *Paper) Print(text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.text += text
}

func (p *Paper) String() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.text
}

// Shows waits for a text to be printed.
func (p *Paper) Shows(t *testing.T, text string) {
	t.Helper()
	defer func() {
		if t.Failed() {
			t.Logf("the caller's device printed %q", p)
		}
	}()
	testkit.Eventually(t, fmt.Sprintf("the caller to read %q", text), func() bool { return strings.Contains(p.String(), text) })
}

// UseTTY gives a caller a text telephone.
func UseTTY(caller *rig.Party, mode tty.Mode) (*tty.Modem, *Paper) {
	printed := &Paper{}
	device := tty.NewCaller(mode, tty.Listener{Received: printed.Print})
	caller.Use(device, caller.Audio().Tap(device))
	return device, printed
}

// Received matches a call whose caller has typed a text.
func Received(text string) func(rig.Call) bool {
	return func(call rig.Call) bool { return strings.Contains(call.TTY.Received, text) }
}
