package wire

import (
	"cmp"
	"context"
	"errors"
	"net"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/emiago/sipgo/sip"
)

const (
	maxHops       = 8   // tried for one name
	maxRemembered = 256 // names, and hops that failed
	shunFor       = time.Minute
)

var services = map[string][2]string{UDP: {"sip", "udp"}, TCP: {"sip", "tcp"}, TLS: {"sips", "tcp"}}

// directory is what has been learned of the servers behind names.
type directory struct {
	mu      sync.Mutex
	found   map[string][]Hop // the last good answer, for when DNS is down
	shunned map[Hop]time.Time
}

// Literal is the hop of a URI that has an address for its host, and so needs no look-up.
func Literal(uri sip.Uri) (Hop, bool) {
	hop := HopTo(uri)
	return hop, hop.Addr().IsValid()
}

// Addr is the hop's address, if its host is one.
func (h Hop) Addr() netip.Addr {
	addr, _ := netip.ParseAddr(h.Host)
	return addr
}

// Locate lists the servers behind a URI in the order to try them (RFC 3263, without NAPTR).
// Those that failed lately come last. It waits for DNS, and gives none if the name leads nowhere.
func (e *Endpoint) Locate(ctx context.Context, uri sip.Uri) []Hop {
	if hop, is := Literal(uri); is {
		return []Hop{hop}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(e.closing, cancel)()
	hops, err := e.lookUp(ctx, uri)
	uri.User = ""
	name, d := uri.String(), &e.directory
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case len(hops) > 0 && (err == nil || d.found[name] == nil):
		if len(d.found) >= maxRemembered {
			clear(d.found)
		}
		d.found[name] = hops
	case err != nil:
		hops = d.found[name]
	}
	var sound, failed []Hop
	for _, hop := range hops {
		if time.Since(d.shunned[hop]) < shunFor {
			failed = append(failed, hop)
		} else {
			sound = append(sound, hop)
		}
	}
	return append(sound, failed...)
}

// Shun puts a hop that has failed behind its name's others for a while.
func (e *Endpoint) Shun(hop Hop) {
	d := &e.directory
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.shunned) >= maxRemembered {
		clear(d.shunned)
	}
	d.shunned[hop] = time.Now()
}

// lookUp gives an error if DNS failed to answer something, but not if it answered that there is no such record.
func (e *Endpoint) lookUp(ctx context.Context, uri sip.Uri) ([]Hop, error) {
	plain := HopTo(uri)
	transports := []string{plain.Transport}
	switch {
	case uri.Port != 0:
		transports = nil
	case plain.Transport == UDP && !uri.UriParams.Has("transport"):
		transports = []string{UDP, TCP}
	}
	var fault error
	for _, transport := range transports {
		limited, cancel := context.WithTimeout(ctx, patience/2)
		_, records, err := e.resolver().LookupSRV(limited, services[transport][0], services[transport][1], plain.Host)
		cancel()
		if len(records) > 0 {
			var servers []Hop
			for _, record := range records[:min(len(records), maxHops)] {
				if record.Target != "." { // which says that there is no such service
					servers = append(servers, Hop{Transport: transport, Host: record.Target, Port: record.Port})
				}
			}
			if len(servers) == 0 && transport == UDP && len(transports) > 1 {
				continue
			}
			return e.addressesOf(ctx, plain.Host, servers)
		}
		if fault = unanswered(err); fault != nil {
			break
		}
	}
	hops, err := e.addressesOf(ctx, plain.Host, []Hop{plain})
	return hops, cmp.Or(fault, err)
}

// addressesOf asks about all the servers at once, so that a slow answer costs its time only once.
func (e *Endpoint) addressesOf(ctx context.Context, domain string, servers []Hop) ([]Hop, error) {
	ctx, cancel := context.WithTimeout(ctx, patience/2)
	defer cancel()
	found, faults := make([][]Hop, len(servers)), make([]error, len(servers))
	var asking sync.WaitGroup
	for i, server := range servers {
		asking.Go(func() {
			addrs, err := e.resolver().LookupNetIP(ctx, e.family(), server.Host)
			faults[i] = unanswered(err)
			for _, addr := range addrs {
				found[i] = append(found[i], Hop{
					Transport: server.Transport, Host: addr.Unmap().String(), Port: server.Port, Name: strings.TrimSuffix(domain, "."),
				})
			}
		})
	}
	asking.Wait()
	hops := slices.Concat(found...)
	return hops[:min(len(hops), maxHops)], errors.Join(faults...)
}

func unanswered(err error) error {
	if fault, is := errors.AsType[*net.DNSError](err); is && fault.IsNotFound {
		return nil
	}
	return err
}

func (e *Endpoint) resolver() *net.Resolver { return cmp.Or(e.config.Resolver, net.DefaultResolver) }

func (e *Endpoint) family() string {
	if e.Addr(UDP).Addr().Is4() {
		return "ip4"
	}
	return "ip6"
}

// Failed reports a response that says to try a name's next server (RFC 3263 4.3): 503, or none at all.
func Failed(response *sip.Response) bool {
	return response.StatusCode == sip.StatusServiceUnavailable || response.Via() == nil
}

// Ask sends a request other than INVITE to each hop in turn, until one takes it up. It gives the final response,
// and leaves in hops the ones that have not failed. With nothing heard, the response is made up as in Send.
func (e *Endpoint) Ask(ctx context.Context, hops *[]Hop, request func(Hop) *sip.Request) *sip.Response {
	response := sip.NewResponse(sip.StatusServiceUnavailable, "")
	for ; len(*hops) > 0 && ctx.Err() == nil; *hops = (*hops)[1:] {
		hop, wait := (*hops)[0], 32*time.Second
		if deadline, has := ctx.Deadline(); has {
			wait = time.Until(deadline) / time.Duration(min(len(*hops), 3))
		}
		if response = e.askOne(ctx, request(hop), hop, wait); !Failed(response) {
			break
		}
		e.Shun(hop)
	}
	return response
}

func (e *Endpoint) askOne(ctx context.Context, request *sip.Request, hop Hop, wait time.Duration) *sip.Response {
	ctx, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	final := make(chan *sip.Response, 1)
	e.mu.Lock()
	e.spawn(func() { // Send may wait for a connection
		context.AfterFunc(ctx, e.Send(request, hop, func(response *sip.Response) {
			if !response.IsProvisional() {
				final <- response
			}
		}))
	})
	e.mu.Unlock()
	select {
	case response := <-final:
		return response
	case <-ctx.Done():
		return sip.NewResponse(sip.StatusRequestTimeout, "")
	}
}
