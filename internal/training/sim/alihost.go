package sim

import (
	"bufio"
	"fmt"
	"net"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

const (
	aliAck           = "\x06"
	aliNak           = "\x15"
	aliRequestsKept  = 1000
	aliWriteTimeout  = 2 * time.Second
	aliLongestBid    = 64
	aliLinksPerHost  = 2
	aliSameRequestIn = 5 * time.Second
)

// The area codes that NPD 0 to 3 stand for in an 8-digit request.
var aliAreaCodes = [4]string{"802", "603", "518", "413"}

// ALIHost is an ALI database with two links on loopback TCP.
type ALIHost struct {
	lookup    func(number string) (Subscriber, bool)
	listeners []net.Listener
	running   sync.WaitGroup

	mu       sync.Mutex
	conns    [aliLinksPerHost]net.Conn
	broken   [aliLinksPerHost]bool
	closed   bool
	requests []string
	served   [100]aliServed // by POS
}

// aliServed lets the host answer only the first of a request's two copies.
type aliServed struct {
	request string
	link    int
	at      time.Time
}

// NewALIHost starts a host that gets its records from lookup, which is given
// ten digits and may be called from either link's goroutine.
func NewALIHost(lookup func(number string) (Subscriber, bool)) (*ALIHost, error) {
	h := &ALIHost{lookup: lookup}
	for index := range aliLinksPerHost {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			h.Close()
			return nil, fmt.Errorf("simulated ALI host: %w", err)
		}
		h.listeners = append(h.listeners, listener)
		h.running.Go(func() { h.accept(index, listener) })
	}
	return h, nil
}

// Links gives the links' tcp:// URLs.
func (h *ALIHost) Links() (urls []string) {
	for _, listener := range h.listeners {
		urls = append(urls, "tcp://"+listener.Addr().String())
	}
	return urls
}

// SetLinkBroken drops a link's connection and turns new ones away, or mends it.
func (h *ALIHost) SetLinkBroken(index int, broken bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if index < 0 || index >= aliLinksPerHost {
		return
	}
	h.broken[index] = broken
	if broken {
		h.drop(index)
	}
}

// LinkBroken reports what SetLinkBroken last set.
func (h *ALIHost) LinkBroken(index int) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return index >= 0 && index < aliLinksPerHost && h.broken[index]
}

// Broadcast sends a general message on each connected link.
func (h *ALIHost) Broadcast(text string) {
	for index := range aliLinksPerHost {
		h.send(index, aliFrame('3', "00", text))
	}
}

// Requests lists the latest requests, oldest first: once each, without the CR.
func (h *ALIHost) Requests() []string {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.Clone(h.requests)
}

// Close stops the host.
func (h *ALIHost) Close() {
	h.mu.Lock()
	h.closed = true
	for index, listener := range h.listeners {
		_ = listener.Close()
		h.drop(index)
	}
	h.mu.Unlock()
	h.running.Wait()
}

func (h *ALIHost) drop(index int) {
	if h.conns[index] != nil {
		_ = h.conns[index].Close()
		h.conns[index] = nil
	}
}

// accept keeps listening while a link is broken, so that its port is not lost to another program.
func (h *ALIHost) accept(index int, listener net.Listener) {
	for {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		h.mu.Lock()
		if h.broken[index] || h.closed {
			_ = conn.Close()
		} else {
			h.drop(index)
			h.conns[index] = conn
			h.running.Go(func() { h.serve(index, conn) })
		}
		h.mu.Unlock()
	}
}

func (h *ALIHost) serve(index int, conn net.Conn) {
	defer conn.Close()
	reader := bufio.NewReaderSize(conn, aliLongestBid)
	for {
		line, err := reader.ReadSlice('\r')
		if err != nil {
			return
		}
		message := strings.TrimSpace(string(line))
		number, pos, valid := readALIRequest(message)
		if !valid && message != "H" {
			h.send(index, aliNak)
			continue
		}
		h.send(index, aliAck)
		if valid && h.isFirstCopy(index, message, pos) {
			h.send(index, h.response(number, pos))
		}
	}
}

func readALIRequest(message string) (number, pos string, valid bool) {
	sum := 0
	for _, digit := range message {
		if digit < '0' || digit > '9' {
			return "", "", false
		}
		sum += int(digit - '0')
	}
	if len(message) == 13 && message[0] < '8' {
		message = aliAreaCodes[(message[0]-'0')%4] + message[1:]
	}
	if len(message) != 15 || sum%8 != 0 {
		return "", "", false
	}
	return message[:10], message[10:12], true
}

func (h *ALIHost) isFirstCopy(index int, request, pos string) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	last := &h.served[(pos[0]-'0')*10+pos[1]-'0']
	if last.request == request && last.link != index && time.Since(last.at) < aliSameRequestIn {
		*last = aliServed{}
		return false
	}
	*last = aliServed{request, index, time.Now()}
	h.requests = append(h.requests[max(0, len(h.requests)+1-aliRequestsKept):], request)
	return true
}

func (h *ALIHost) response(number, pos string) string {
	subscriber, found := h.lookup(number)
	switch {
	case !found:
		return aliFrame('9', pos, dashed(number)+" No Record Found")
	case h.LinkBroken(0) || h.LinkBroken(1):
		return aliFrame('1', pos, subscriber.record(number, time.Now()))
	}
	return aliFrame('2', pos, subscriber.record(number, time.Now()))
}

func aliFrame(kind byte, pos, text string) string {
	text = strings.NewReplacer("\x02", " ", "\x03", " ", aliAck, " ", aliNak, " ").Replace(text)
	// The encoder replaces what it cannot write, so it cannot fail.
	text, _ = encoding.ReplaceUnsupported(charmap.ISO8859_1.NewEncoder()).String(text)
	return "\x02" + string(kind) + pos + text + "\x03"
}

func (h *ALIHost) send(index int, message string) {
	h.mu.Lock()
	conn := h.conns[index]
	h.mu.Unlock()
	if conn == nil {
		return
	}
	_ = conn.SetWriteDeadline(time.Now().Add(aliWriteTimeout))
	if _, err := conn.Write([]byte(message)); err != nil {
		_ = conn.Close()
	}
}
