package msrp

import (
	"bufio"
	"crypto/rand"
	"fmt"
	"io"
	"net"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

const theirs = "msrp://127.0.0.1:9/theirs;tcp"

func quiet(receive func(Message) (int, string)) Options {
	return Options{Listed: func(netip.Addr) bool { return true }, Receive: receive, Refused: func(string) {}, Relinked: func() {}}
}

// center is an endpoint with one session, which remembers what it is told.
type center struct {
	*Session
	t *testing.T

	mu   sync.Mutex
	told []string
}

// start has timers that never run out by themselves. A test moves them on with pass.
func start(t *testing.T, edits ...func(*Config, *Options)) *center {
	c := &center{t: t}
	config := Config{Listen: "127.0.0.1:0", Trusted: func(netip.Addr) bool { return true }, MaxConnections: 8, Patience: 10 * time.Minute}
	options := quiet(func(m Message) (int, string) {
		c.tell(m.Nickname + "got " + string(m.Body))
		return StatusOK, ""
	})
	options.Refused = func(why string) { c.tell("refused " + why) }
	for _, edit := range edits {
		edit(&config, &options)
	}
	e, err := Listen(config)
	if err != nil {
		t.Fatal(err)
	}
	e.Serve()
	t.Cleanup(e.Close)
	c.Session = e.Open(options)
	c.Connect(Peer{Path: theirs})
	return c
}

func (c *center) pass(patiences time.Duration) {
	c.endpoint.inspect(time.Now().Add(patiences*c.endpoint.config.Patience + time.Second))
}

func (c *center) tell(what string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.told = append(c.told, what)
}

// expect waits for so many things to have been told since it was last called, and checks them.
func (c *center) expect(want ...string) {
	c.t.Helper()
	var got []string
	testkit.Eventually(c.t, fmt.Sprintf("%.80q", want), func() bool {
		c.mu.Lock()
		defer c.mu.Unlock()
		got, c.told = append(got, c.told...), nil
		return len(got) >= len(want)
	})
	if !slices.Equal(got, want) {
		c.t.Fatalf("got %.80q, want %.80q", got, want)
	}
}

func (c *center) say(id, text string) {
	c.Send(Message{ID: id, ContentType: "text/plain", Body: []byte(text)}, func(fault string) { c.tell(id + ":" + fault) })
}

// peer is the far end, as text. It shares no code with what it tests.
type peer struct {
	net.Conn
	t        *testing.T
	in       *bufio.Reader
	to, from string
}

func (c *center) dial() *peer {
	socket, err := net.Dial("tcp", c.endpoint.Addr(false).String())
	if err != nil {
		c.t.Fatal(err)
	}
	c.t.Cleanup(func() { _ = socket.Close() })
	_ = socket.SetDeadline(time.Now().Add(time.Minute))
	return &peer{socket, c.t, bufio.NewReader(socket), c.URI(), theirs}
}

func (c *center) bound() *peer {
	p := c.dial()
	p.ask("200", "SEND", "", '$')
	return p
}

func (p *peer) head(id, method string, headers ...string) string {
	return strings.Join(append([]string{"MSRP " + id + " " + method, "To-Path: " + p.to, "From-Path: " + p.from}, headers...), "\r\n") + "\r\n"
}

func (p *peer) write(id, method, body string, flag byte, headers ...string) {
	if body != "" {
		body = "Content-Type: text/plain\r\n\r\n" + body + "\r\n"
	}
	_, _ = fmt.Fprintf(p, "%s%s-------%s%c\r\n", p.head(id, method, headers...), body, id, flag)
}

// ask sends a request, and checks that the next frame is its response.
func (p *peer) ask(status, method, body string, flag byte, headers ...string) {
	p.t.Helper()
	id := rand.Text()
	p.write(id, method, body, flag, headers...)
	p.next("MSRP " + id + " " + status + " ")
}

func (p *peer) chunk(status, id, span, body string, flag byte) {
	p.t.Helper()
	p.ask(status, "SEND", body, flag, "Message-ID: "+id, "Byte-Range: "+span)
}

var endLine = regexp.MustCompile(`^-------(\w+)[$+#]\r\n$`)

// next reads a frame, which must hold each of the texts, and gives its id.
func (p *peer) next(wanted ...string) (id string) {
	p.t.Helper()
	text := ""
	for id == "" {
		line, err := p.in.ReadString('\n')
		if text += line; err != nil {
			p.t.Fatalf("after %q, waiting for %q: %v", text, wanted, err)
		}
		if m := endLine.FindStringSubmatch(line); m != nil {
			id = m[1]
		}
	}
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			p.t.Fatalf("%q is missing from %.400q", want, text)
		}
	}
	return id
}

func (p *peer) isClosed() {
	p.t.Helper()
	if rest, err := io.ReadAll(p.in); len(rest) > 0 || err != nil && !strings.Contains(err.Error(), "reset") {
		p.t.Fatalf("the connection gave %q, %v", rest, err)
	}
}
