package cluster

import (
	"context"
	"crypto/hmac"
	"encoding/hex"
	"fmt"
	"net/http"
	"net/http/httputil"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/store"
)

// forwardedHeader marks a person's request that a standby has passed on: "http" or "https", and their address.
const forwardedHeader = "Answerpoint-Forwarded"

func (n *Node) routes() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("POST /status", answer(n.status))
	mux.Handle("POST /members", answer(func(context.Context, struct{}) ([]Member, error) { return n.Members(), nil }))
	mux.Handle("POST /membership", answer(n.changeMembership))
	mux.Handle("POST /election", answer(n.answerElection))
	if !n.witness {
		copies := &copier{node: n}
		mux.Handle("POST /copy/make", answer(copies.make))
		mux.HandleFunc("POST /copy/send", copies.send)
		mux.Handle("POST /merge", answer(n.merge))
		mux.Handle("POST /tail/extend", answer(n.extendTail))
		mux.Handle("POST /tail/give", answer(n.giveTail))
		n.recordingRoutes(mux)
		n.attachmentRoutes(mux)
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		scheme, from, forwarded := strings.Cut(r.Header.Get(forwardedHeader), " ")
		switch pages := n.pages.Load(); {
		case !forwarded:
			mux.ServeHTTP(w, r)
		case pages == nil:
			http.Error(w, "The active server is still starting.", http.StatusServiceUnavailable)
		default:
			if r.RemoteAddr = from; scheme != "https" {
				r.TLS = nil
			}
			(*pages).ServeHTTP(w, r)
		}
	})
}

// ServePages sets who answers the requests that other servers Forward.
func (n *Node) ServePages(pages http.Handler) { n.pages.Store(&pages) }

// Forward passes a person's request to the active server. It reports false, having
// done nothing, if this server has become active meanwhile or no other is.
func (n *Node) Forward(w http.ResponseWriter, r *http.Request) bool {
	active, found := n.awaitActive(r.Context(), func() bool { return n.term.Load() != nil })
	if !found {
		return false
	}
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	go func() { // a server that has frozen would hold the request for ever
		defer cancel()
		for heard := true; heard && clock.Sleep(ctx, pollPeriod); {
			_, heard = n.peers.bestWithin(absence, func(p Status) bool { return p.Name == active.Name })
		}
	}()
	(&httputil.ReverseProxy{
		Transport: n.link.transport, FlushInterval: -1, ErrorLog: n.link.server.ErrorLog,
		Rewrite: func(p *httputil.ProxyRequest) {
			p.Out.URL.Scheme, p.Out.URL.Host = "https", active.Address
			p.Out.Header.Set(forwardedHeader, map[bool]string{false: "http ", true: "https "}[r.TLS != nil]+r.RemoteAddr)
		},
	}).ServeHTTP(w, r.WithContext(ctx))
	return true
}

// Want notes that a person has found no active server, and has come to this one.
func (n *Node) Want() { n.wantedAt.mark() }

// Quorum reports whether this server is active with a quorum.
func (n *Node) Quorum() bool { return n.own.Load().quorum }

// Claim is what a console is told of a server.
type Claim struct {
	Active     bool   `json:"active"`
	Activation uint64 `json:"reign"`
	// Proof lets a console that can reach two servers tell the earlier of the later, when they cannot reach each other.
	Proof string `json:"proof,omitempty"`
}

// Claim says whether this server is taking calls, and since which activation.
func (n *Node) Claim() Claim {
	term, activation := n.term.Load(), n.own.Load().place.Activation
	if term == nil || term.replaced.Load() {
		return Claim{}
	}
	if activation.Server != n.name {
		return Claim{Active: true}
	}
	return Claim{true, activation.Index, n.prove(activation)}
}

func (n *Node) prove(activation store.Activation) string {
	text := fmt.Sprint(activation.Index, ".", activation.Server)
	return text + "." + hex.EncodeToString(n.token.derive("reign " + text)[:16])
}

// Hear takes another server's Proof. One that is false or old changes nothing.
func (n *Node) Hear(proof string) {
	number, rest, _ := strings.Cut(proof, ".")
	server, _, _ := strings.Cut(rest, ".")
	index, _ := strconv.ParseUint(number, 10, 64)
	if activation := (store.Activation{Index: index, Server: server}); hmac.Equal([]byte(proof), []byte(n.prove(activation))) {
		n.peers.hear(activation)
		if server != n.name && activation == n.peers.latestActivation() {
			n.successorSeenAt.mark()
		}
		n.nudge()
	}
}

// Name is this member's.
func (n *Node) Name() string { return n.name }
