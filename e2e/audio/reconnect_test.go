package audio

import (
	"io"
	"net"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// cable carries a browser's TCP to the server, and can be cut or can go dead without a word.
type cable struct {
	url  string
	dead sync.RWMutex

	mu    sync.Mutex
	conns []net.Conn
}

func newCable(t *testing.T, site *rig.Site) *cable {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	rig.Must(t, err)
	c := &cable{url: "http://" + listener.Addr().String()}
	t.Cleanup(func() { _ = listener.Close(); c.cut() })
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			if far, err := net.Dial("tcp", strings.TrimPrefix(site.URL, "http://")); err == nil {
				c.mu.Lock()
				c.conns = append(c.conns, near, far)
				c.mu.Unlock()
				go c.carry(near, far)
				go c.carry(far, near)
			}
		}
	}()
	return c
}

func (c *cable) carry(from io.Reader, to io.WriteCloser) {
	defer to.Close()
	for buffer := make([]byte, 32<<10); ; {
		n, err := from.Read(buffer)
		c.dead.RLock()
		_, _ = to.Write(buffer[:n])
		c.dead.RUnlock()
		if err != nil {
			return
		}
	}
}

func (c *cable) cut() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, conn := range c.conns {
		_ = conn.Close()
	}
}

func TestACallOutlastsItsConsole(t *testing.T) {
	site := suite.StartForBrowser(t, rig.Options{})
	network, colleague := newCable(t, site), site.Seat("taker2", 2)
	console := suite.OpenBrowser(t, nil).SignIn(network.url, "taker1", rig.Password, 1)
	caller := site.Call(suite.Dana)
	console.Press("F1")
	suite.Talking(t, console, caller)
	call := colleague.Find(suite.Dana, rig.InState("talking"))

	console.Do(chromedp.Reload())
	console.Sees("#call", "142 N Orchard Hill Rd")
	suite.Talking(t, console, caller)

	earpiece := rig.Select("#headset") + ".srcObject.id"
	heard := rig.Evaluate[string](console, earpiece)
	network.cut()
	suite.EventsUntil(t, colleague, 0, func() func(suite.Event) bool {
		losses := 0
		return func(e suite.Event) bool {
			losses += strings.Count(string(e.Data), `"lost"`)
			return losses > 0 && strings.Contains(string(e.Data), `"connected"`)
		}
	}())
	console.Until("the console to be back", rig.Select("#trouble")+".hidden")
	suite.Talking(t, console, caller)
	if now := colleague.Find(suite.Dana, rig.Located); now.State != "talking" || now.Position != 1 {
		t.Fatalf("after a reload and a blip the call is %s at %d", now.State, now.Position)
	}
	if rig.Evaluate[string](console, earpiece) != heard {
		t.Error("the blip broke an audio connection that worked")
	}

	network.dead.Lock()
	console.Sees("#trouble", "DISCONNECTED")
	console.Screenshot("disconnected")
	again := colleague.Until("the call to ring again", call, rig.InState("ringing"))
	network.dead.Unlock()
	if !strings.Contains(again.RingReason, "lost its console") || caller.IsEnded() {
		t.Fatalf("it rings because %q; the caller was dropped: %v", again.RingReason, caller.IsEnded())
	}
	testkit.Eventually(t, "ringback", func() bool { return caller.Hears(440) })
	console.Sees("#ringing", "Again")
	console.Press("F1")
	suite.Talking(t, console, caller)

	tab := console.NewTab()
	tab.Open(network.url)
	tab.Click("#trouble button", "Move it to this window")
	console.Sees("#trouble", "open in another window")
	suite.Talking(t, tab, caller)
}
