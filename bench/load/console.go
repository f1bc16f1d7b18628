package load

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

// console is a position with a real WebSocket and headset, but no screen.
type console struct {
	t       rig.T
	token   string
	socket  *websocket.Conn
	wire    *stampedConn
	headset *line
	call    *call // the one that it talks on
	answers chan string
	bytes   atomic.Int64

	expectsLoss atomic.Bool

	mu   sync.Mutex
	seen map[string]time.Time // the texts that are watched for, and when each first came
}

func newConsole(t rig.T, site *rig.Site, audio *network, position int) *console {
	return connectConsole(t, site.URL, site.Seat("taker1", position).Token, audio)
}

func connectConsole(t rig.T, url, token string, audio *network) *console {
	header := http.Header{"Authorization": {"Bearer " + token}}
	wire := &stampedConn{}
	socket, _, err := websocket.Dial(context.Background(), url+"/console/socket", &websocket.DialOptions{HTTPHeader: header, HTTPClient: wire.client()}) //nolint:bodyclose // the socket has it
	rig.Must(t, err)
	t.Cleanup(func() { _ = socket.CloseNow() })
	socket.SetReadLimit(16 << 20)
	c := &console{t: t, token: token, socket: socket, wire: wire, answers: make(chan string, 1)}
	go c.read()
	c.send(rig.Body{"sound_blocked": false})
	c.headset = audio.newHeadset(func(offer string) string {
		c.send(rig.Body{"offer": offer})
		return <-c.answers
	})
	return c
}

func (c *console) send(message rig.Body) {
	rig.Must(c.t, wsjson.Write(context.Background(), c.socket, message))
}

func (c *console) read() {
	defer close(c.answers)
	var message bytes.Buffer
	for negotiated := false; ; message.Reset() {
		_, reader, err := c.socket.Reader(context.Background())
		if err == nil {
			_, err = message.ReadFrom(reader)
		}
		if err != nil {
			if !errors.Is(err, net.ErrClosed) && !c.expectsLoss.Load() {
				c.t.Logf("a console was cut off: %v", err)
			}
			return
		}
		if _, refusal, refused := bytes.Cut(message.Bytes()[:min(message.Len(), 200)], []byte(`"refused":`)); refused {
			c.t.Logf("an order was refused: %s", refusal)
		}
		c.note(message.Bytes(), c.wire.arrived)
		var reply struct{ Answer string }
		if !negotiated && json.Unmarshal(message.Bytes(), &reply) == nil && reply.Answer != "" {
			negotiated = true
			c.answers <- reply.Answer
		}
	}
}

func (c *console) note(message []byte, now time.Time) {
	c.bytes.Add(int64(len(message)))
	c.mu.Lock()
	defer c.mu.Unlock()
	for text, at := range c.seen {
		if at.IsZero() && bytes.Contains(message, []byte(text)) {
			c.seen[text] = now
		}
	}
}

func (c *console) watch(texts ...string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.seen = map[string]time.Time{}
	for _, text := range texts {
		c.seen[text] = time.Time{}
	}
}

// watchAlso adds to the texts of an earlier watch.
func (c *console) watchAlso(text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.seen[text] = time.Time{}
}

// lastToSee waits for every console to get a text that it watches for, and gives the time of the slowest, or zero.
func lastToSee(consoles []*console, text string) (last time.Time) {
	for _, c := range consoles {
		var at time.Time
		if !await(never, func() bool {
			c.mu.Lock()
			defer c.mu.Unlock()
			at = c.seen[text]
			return !at.IsZero()
		}) {
			return at
		}
		if at.After(last) {
			last = at
		}
	}
	return last
}

// between is never if the end did not come.
func between(start, end time.Time) time.Duration {
	if end.IsZero() {
		return never
	}
	return end.Sub(start)
}

// paintWatcher notes when each ringing number has been painted: a task queued from a frame's callback runs after that frame.
const paintWatcher = `window.painted = {};
document.getElementById("console").addEventListener("panels-shown", () => {
  const fresh = [...document.querySelectorAll("#ringing .call-row b")].map((b) => b.textContent.trim()).filter((number) => !(number in painted));
  for (const number of fresh) painted[number] = 0;
  if (fresh.length) requestAnimationFrame(() => scheduler.postTask(() => {
    for (const number of fresh) painted[number] = Date.now();
  }, { priority: "user-blocking" }));
}); true`

// keyToPaint presses Ready, and gives the milliseconds until the server's reply has been painted.
const keyToPaint = `new Promise((resolve) => {
  const root = document.getElementById("console"), button = () => document.querySelector("#status [data-order]");
  const before = button().dataset.order, began = performance.now();
  const check = () => {
    if (button().dataset.order === before) return;
    root.removeEventListener("panels-shown", check);
    requestAnimationFrame(() => scheduler.postTask(() => resolve(performance.now() - began), { priority: "user-blocking" }));
  };
  root.addEventListener("panels-shown", check);
  setTimeout(() => resolve(%d), %[1]d);
  button().click();
})`

func openChromium(t rig.T, site *rig.Site, position int) *rig.Browser {
	// As root, Chromium would put itself before the server.
	chromium := wrap(t, map[bool]string{true: "setpriv --bounding-set -sys_nice"}[os.Geteuid() == 0], "chromium")
	browser := rig.OpenBrowser(t, chromium, rig.Flags{"js-flags": "--expose-gc", "enable-precise-memory-info": true})
	browser.SignIn(site.URL, "taker2", rig.Password, position).Click("#sound-check button", "Done")
	return browser
}

func timeKey(browser *rig.Browser) time.Duration {
	return time.Duration(rig.Evaluate[float64](browser, fmt.Sprintf(keyToPaint, never.Milliseconds())) * float64(time.Millisecond))
}
