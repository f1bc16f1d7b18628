package wire

import (
	"cmp"
	"errors"
	"net/netip"
	"net/url"
	"strings"
	"unicode"

	"github.com/emiago/sipgo/sip"
)

var (
	quoter      = strings.NewReplacer(`"`, `\"`, `\`, `\\`)
	queryToUser = strings.NewReplacer("+", "%20", "%2B", "+", "%2A", "*")
)

// Hop is where a message is sent.
type Hop struct {
	Transport string
	Host      string
	Port      uint16
	Flow      netip.AddrPort // the far end of a connection to use while it stays open
	Name      string         `json:",omitempty"` // the domain that led to Host, which a certificate must be for (RFC 5922)
}

// ParseURI reads a sip: or sips: URI that is safe to write into a message.
func ParseURI(text string) (sip.Uri, error) {
	uri, ok := readURI(text)
	unsafe := func(r rune) bool { return r <= ' ' || r > '~' || strings.ContainsRune(`<>"`, r) }
	if strings.ContainsFunc(text, unsafe) || !ok || uri.Host == "" || uri.Port > 65535 {
		return uri, errors.New("not a SIP address such as sip:1@192.0.2.1:5060")
	}
	if transport := HopTo(uri).Transport; transport != UDP && transport != TCP && transport != TLS {
		return uri, errors.New("the transport must be udp, tcp or tls")
	}
	return uri, nil
}

// HopTo is the hop that a URI names.
func HopTo(uri sip.Uri) Hop {
	transport := strings.ToUpper(uri.UriParams.GetOr("transport", UDP))
	if uri.IsEncrypted() {
		transport = TLS
	}
	return Hop{Transport: transport, Host: strings.Trim(uri.Host, "[]"), Port: portOr(uri.Port, transport)}
}

func portOr(port int, transport string) uint16 {
	return uint16(cmp.Or(port, sip.DefaultPort(transport)))
}

// Contact is our Contact header on a transport.
func (e *Endpoint) Contact(user, transport string) sip.Header {
	uri := "sip:" + EscapeUser(user) + "@" + e.Addr(transport).String()
	if transport != UDP {
		uri += ";transport=" + strings.ToLower(transport)
	}
	return sip.NewHeader("Contact", "<"+uri+">")
}

// ReadAddress reads a header value such as `"Name" <sip:user@host>;tag=1`.
func ReadAddress(value string) (name string, uri sip.Uri, ok bool) {
	a, ok := readAddress(value)
	return printable(unescape(a.name)), a.uri, ok
}

// WriteAddress is the reverse of ReadAddress, whatever the name holds.
func WriteAddress(name, uri string) string {
	if name == "" {
		return "<" + uri + ">"
	}
	return `"` + quoter.Replace(printable(name)) + `" <` + uri + ">"
}

func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// User is the number or name in a sip: or tel: URI, or the whole of a URN.
func User(uri sip.Uri) string {
	if uri.Scheme == "urn" {
		return printable(uri.String())
	}
	user, _, _ := strings.Cut(cmp.Or(uri.User, uri.Raw()), ";")
	return decodeUser(user)
}

func decodeUser(user string) string {
	if decoded, err := url.PathUnescape(user); err == nil {
		user = decoded
	}
	return printable(user)
}

// EscapeUser makes any text fit for the user part of a URI.
func EscapeUser(user string) string {
	return queryToUser.Replace(url.QueryEscape(user))
}
