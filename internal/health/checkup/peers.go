package checkup

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"net/netip"
	"strconv"

	"github.com/emiago/sipgo/sip"

	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
)

// peer is somewhere to send OPTIONS. One that is known only as a source of calls need not answer.
type peer struct {
	subject, uri string // no URI for a block of addresses
	mustAnswer   bool
}

func peers(cfg config.Config) (all []peer) {
	for _, group := range cfg.TrunkGroups {
		subject, gatewayHost := "Trunks "+group.Name, ""
		if group.Gateway != "" {
			all = append(all, peer{subject + ", gateway " + group.Gateway, group.Gateway, true})
			uri, _ := wire.ParseURI(group.Gateway) // its trial reports a bad one
			gatewayHost = wire.HopTo(uri).Host
		}
		blocks, _ := group.Prefixes()
		for _, block := range blocks {
			switch address := block.Addr(); {
			case !block.IsSingleIP():
				all = append(all, peer{subject: fmt.Sprint(subject, ", peers ", block)})
			case address.String() != gatewayHost:
				all = append(all, peer{subject: fmt.Sprint(subject, ", peer ", address), uri: "sip:" + netip.AddrPortFrom(address, 5060).String()})
			}
		}
	}
	if cfg.SIP.Outbound != "" {
		all = append(all, peer{"Outgoing calls, " + cfg.SIP.Outbound, "sip:" + cfg.SIP.Outbound, true})
	}
	return all
}

func peerTrials(cfg config.Config) (trials []trial) {
	for _, p := range peers(cfg) {
		trials = append(trials, func(ctx context.Context) Finding { return p.try(ctx, cfg) })
	}
	return trials
}

func (p peer) try(ctx context.Context, cfg config.Config) Finding {
	if p.uri == "" {
		return Finding{Verdict: Skipped, Subject: p.subject, Text: "a block of addresses cannot be tried"}
	}
	status, err := sendOptions(ctx, cfg, p.uri)
	switch {
	case err != nil && p.mustAnswer:
		return Finding{Fault, p.subject, err.Error(), "Check its address, port and transport, the firewall, and that it lists this server as a peer. With TLS, check sip.ca."}
	case err != nil:
		return Finding{Warning, p.subject, err.Error(), "It may only send calls, or use another port. Place a test call, and set gateway so that it is watched."}
	case status == sip.StatusForbidden:
		return Finding{Warning, p.subject, "it answers OPTIONS with 403", "It may not know this server, or may expect the server's own port. Place a test call."}
	}
	return good(p.subject, "it answers OPTIONS with %d", status)
}

// sendOptions uses a port of its own, and never registers, so a running server keeps its calls and its registration.
func sendOptions(ctx context.Context, cfg config.Config, target string) (status int, err error) {
	uri, err := wire.ParseURI(target)
	if err != nil {
		return 0, err
	}
	security, err := cfg.SIP.TLS()
	if err != nil {
		return 0, err
	}
	endpoint, err := wire.Listen(wire.Config{
		Listen: net.JoinHostPort(hostOf(cfg.SIP.Listen), "0"), TLS: security, Advertise: netip.MustParseAddr(cfg.Media.Address),
		Known: func(netip.Addr) bool { return false },
	})
	if err != nil {
		return 0, err
	}
	defer endpoint.Close()
	endpoint.Serve()
	hops := endpoint.Locate(ctx, uri)
	if len(hops) == 0 {
		return 0, fmt.Errorf("cannot reach %s: its name leads to no address", uri.Host)
	}
	var where string
	response := endpoint.Ask(ctx, &hops, func(hop wire.Hop) *sip.Request {
		where = fmt.Sprintf("%s over %s", net.JoinHostPort(hop.Host, strconv.Itoa(int(hop.Port))), hop.Transport)
		return options(endpoint, uri, hop)
	})
	switch status = response.StatusCode; {
	case response.Via() == nil && status == sip.StatusRequestTimeout:
		return 0, fmt.Errorf("no answer from %s", where)
	case response.Via() == nil:
		return 0, fmt.Errorf("cannot reach %s", cmp.Or(where, uri.Host))
	case status == sip.StatusRequestTimeout, status == sip.StatusServiceUnavailable:
		return 0, fmt.Errorf("it answers OPTIONS with %d, so it is out of service", status)
	}
	return status, nil
}

func options(endpoint *wire.Endpoint, target sip.Uri, hop wire.Hop) *sip.Request {
	request := endpoint.NewRequest(sip.OPTIONS, target, hop)
	request.AppendHeader(sip.NewHeader("From", fmt.Sprintf("<sip:check@%s>;tag=%s", endpoint.Addr(wire.UDP), rand.Text())))
	request.AppendHeader(&sip.ToHeader{Address: target})
	request.AppendHeader(sip.NewHeader("Call-ID", rand.Text()))
	request.AppendHeader(&sip.CSeqHeader{SeqNo: 1, MethodName: sip.OPTIONS})
	return request
}
