package fetch

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
)

// refusal is a reference that is not allowed, so that nothing was sent to it.
type refusal string

func (r refusal) Error() string { return string(r) }

const errPlain = refusal("its link is not encrypted")

// guard knows the hosts that a reference may name. The sender of a call chooses the references, and is not trusted.
type guard struct {
	names  []string
	blocks []netip.Prefix
	lookUp func(ctx context.Context, name string) ([]netip.Addr, error)
}

func newGuard(hosts []string) *guard {
	g := &guard{lookUp: func(ctx context.Context, name string) ([]netip.Addr, error) {
		return net.DefaultResolver.LookupNetIP(ctx, "ip", name)
	}}
	for _, host := range hosts {
		if addr, err := netip.ParseAddr(host); err == nil {
			g.blocks = append(g.blocks, netip.PrefixFrom(addr.Unmap(), addr.Unmap().BitLen()))
		} else if block, err := netip.ParsePrefix(host); err == nil {
			g.blocks = append(g.blocks, block)
		} else {
			g.names = append(g.names, plainName(host))
		}
	}
	return g
}

// plainName folds only ASCII, so that no other letter can pass for one of a listed name's.
func plainName(host string) string {
	return strings.Map(func(r rune) rune {
		if r >= 'A' && r <= 'Z' {
			return r - 'A' + 'a'
		}
		return r
	}, strings.TrimSuffix(host, "."))
}

func (g *guard) lists(addr netip.Addr) bool {
	return slices.ContainsFunc(g.blocks, func(block netip.Prefix) bool { return block.Contains(addr.Unmap()) })
}

// check refuses a host that is not listed. A name must be listed itself, and is not even looked up otherwise.
func (g *guard) check(host string) error {
	if addr, err := netip.ParseAddr(host); err == nil && g.lists(addr) || err != nil && slices.Contains(g.names, plainName(host)) {
		return nil
	}
	return refusal(fmt.Sprintf("%.60q is not among the hosts that this center fetches from", host))
}

// admits reports whether a listed host may be reached at an address. Whoever keeps a name's
// records must not be able to aim it at this machine or its own link, unless that address is listed too.
func (g *guard) admits(host string, addr netip.Addr) bool {
	addr = addr.Unmap()
	return g.lists(addr) || addr.IsGlobalUnicast() || addr.IsLoopback() && plainName(host) == "localhost"
}

func leadsElsewhere(host string) error {
	return refusal(fmt.Sprintf("%.60q leads to an address that this center does not fetch from", host))
}

// addresses are those at which a host may be reached. Connections go to these very ones, so a second answer from DNS changes nothing.
func (g *guard) addresses(ctx context.Context, host string, encrypted bool) ([]netip.Addr, error) {
	if err := g.check(host); err != nil {
		return nil, err
	}
	addr, err := netip.ParseAddr(host)
	found := []netip.Addr{addr}
	if err != nil {
		if found, err = g.lookUp(ctx, host); err != nil {
			return nil, errNoName
		}
	}
	if found = slices.DeleteFunc(found, func(addr netip.Addr) bool { return !g.admits(host, addr) }); len(found) == 0 {
		return nil, leadsElsewhere(host)
	}
	if found = slices.DeleteFunc(found, func(addr netip.Addr) bool { return !encrypted && !addr.IsLoopback() }); len(found) == 0 {
		return nil, errPlain
	}
	return found, nil
}
