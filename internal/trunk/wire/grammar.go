package wire

import (
	"strconv"
	"strings"

	"github.com/emiago/sipgo/sip"
)

// The readers here follow RFC 3261 25.1, and take more where the meaning is plain. sipgo's own
// refuse or misread legal blanks, quoted separators and capitals, so only its types are used.

const blanks = " \t"

func trim(text string) string { return strings.Trim(text, blanks) }

// indexUnquoted finds the first of some marks outside quotes and angle brackets. It gives -1 if there is none.
func indexUnquoted(text, marks string) int {
	var closer byte
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case closer == '"' && c == '\\':
			i++
		case closer != 0:
			if c == closer {
				closer = 0
			}
		case strings.IndexByte(marks, c) >= 0:
			return i
		case c == '"':
			closer = '"'
		case c == '<':
			closer = '>'
		}
	}
	return -1
}

// split cuts at a separator outside quotes and angle brackets, and leaves out what is blank.
func split(text, separator string) (pieces []string) {
	for text != "" {
		piece := text
		if i := indexUnquoted(text, separator); i >= 0 {
			piece, text = text[:i], text[i+1:]
		} else {
			text = ""
		}
		if piece = trim(piece); piece != "" {
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

func isQuoted(text string) bool { return len(text) >= 2 && text[0] == '"' && text[len(text)-1] == '"' }

func unescape(text string) string {
	var plain strings.Builder
	for i := 0; i < len(text); i++ {
		if text[i] == '\\' && i+1 < len(text) {
			i++
		}
		plain.WriteByte(text[i])
	}
	return plain.String()
}

// Parameters are a header's, by their names in lower case, without quotes.
type Parameters map[string]string

// ReadParameters reads a list such as `a=1;b="x"`, which has the given separator.
func ReadParameters(text, separator string) Parameters {
	parameters := Parameters{}
	for _, piece := range split(text, separator) {
		name, value, _ := strings.Cut(piece, "=")
		if value = trim(value); isQuoted(value) {
			value = unescape(value[1 : len(value)-1])
		}
		parameters[strings.ToLower(trim(name))] = value
	}
	return parameters
}

// CutParameters parts a header's value, which may be an address, from its parameters.
func CutParameters(text string) (value string, parameters Parameters) {
	if i := indexUnquoted(text, ";"); i >= 0 {
		return trim(text[:i]), ReadParameters(text[i+1:], ";")
	}
	return trim(text), Parameters{}
}

// CutWordParameters is CutParameters for a value such as a Call-ID, in which quotes and brackets mean nothing.
func CutWordParameters(text string) (value string, parameters Parameters) {
	value, rest, _ := strings.Cut(text, ";")
	return trim(value), ReadParameters(rest, ";")
}

// echoed reads parameters that will be written back, in their order and as they were spelled.
func echoed(pieces []string) (parameters sip.HeaderParams) {
	for _, piece := range pieces {
		name, value, _ := strings.Cut(piece, "=")
		name, value = trim(name), trim(value)
		switch lower := strings.ToLower(name); lower {
		case "tag", "branch", "rport", "received", "transport", "lr": // sipgo looks these up in lower case
			name = lower
		}
		if isQuoted(value) && strings.ContainsAny(value, blanks) { // sipgo puts the quotes back on such a one
			value = value[1 : len(value)-1]
		}
		if name != "" {
			parameters = append(parameters, sip.HeaderKV{K: name, V: value})
		}
	}
	return parameters
}

// readHostPort leaves the brackets on an IPv6 address. The port is 0 if there is none.
func readHostPort(text string) (host string, port int, ok bool) {
	end := 0
	if strings.HasPrefix(text, "[") {
		if end = strings.IndexByte(text, ']'); end < 0 {
			return "", 0, false
		}
	}
	colon := strings.LastIndexByte(text[end:], ':')
	if colon < 0 {
		return text, 0, true
	}
	number, err := strconv.ParseUint(trim(text[end+colon+1:]), 10, 31)
	return trim(text[:end+colon]), int(number), err == nil
}

func readURI(text string) (uri sip.Uri, ok bool) {
	scheme, rest, found := strings.Cut(trim(text), ":")
	scheme = strings.ToLower(scheme)
	if !found || scheme == "" || strings.Trim(scheme, "abcdefghijklmnopqrstuvwxyz0123456789+-.") != "" {
		return uri, false
	}
	if scheme != "sip" && scheme != "sips" {
		err := sip.ParseUri("opaque:"+rest, &uri) // the only way to set the text of another scheme
		uri.Scheme = scheme
		return uri, err == nil
	}
	uri.Scheme = scheme
	rest, uri.HierarhicalSlashes = strings.CutPrefix(rest, "//")
	if user, host, found := strings.Cut(rest, "@"); found { // a user may hold ';' and '?', but nothing after it holds '@'
		uri.User, uri.Password, _ = strings.Cut(user, ":")
		rest = host
	}
	rest, headers, _ := strings.Cut(rest, "?")
	rest, parameters, _ := strings.Cut(rest, ";")
	uri.UriParams, uri.Headers = echoed(strings.Split(parameters, ";")), echoed(strings.Split(headers, "&"))
	uri.Host, uri.Port, ok = readHostPort(rest)
	return uri, ok
}

// address is a name-addr or an addr-spec with its parameters.
type address struct {
	name       string // as it stands between quotes
	uri        sip.Uri
	parameters sip.HeaderParams
}

func readAddress(text string) (a address, ok bool) {
	text = trim(text)
	open := indexUnquoted(text, "<")
	if open < 0 && strings.HasPrefix(text, `"`) && strings.Count(text, `"`) > 1 { // a name with a stray quote in it
		open = strings.LastIndexByte(text, '<')
	}
	uri, rest, _ := strings.Cut(text, ";")
	if open >= 0 {
		if uri, rest, ok = strings.Cut(text[open+1:], ">"); !ok {
			return a, false
		}
		a.name = trim(text[:open])
		if isQuoted(a.name) {
			a.name = unescape(a.name[1 : len(a.name)-1])
		}
		a.name = quoter.Replace(a.name)
	}
	a.parameters = echoed(split(rest, ";"))
	a.uri, ok = readURI(uri)
	return a, ok
}

// readVia reads one hop. A port that cannot be read is taken for none, since the sender's address is known anyway.
func readVia(text string) (*sip.ViaHeader, bool) {
	sent, parameters, _ := strings.Cut(text, ";")
	protocol := strings.SplitN(sent, "/", 3)
	if len(protocol) < 3 {
		return nil, false
	}
	transport, sentBy := cutWord(protocol[2])
	host, port, ok := readHostPort(sentBy)
	if !ok {
		port = 0
	}
	return &sip.ViaHeader{
		ProtocolName: trim(protocol[0]), ProtocolVersion: trim(protocol[1]), Transport: transport,
		Host: strings.Trim(host, "[]"), Port: port, Params: echoed(split(parameters, ";")),
	}, sentBy != ""
}

func readCSeq(text string) (*sip.CSeqHeader, bool) {
	digits, method := cutWord(text)
	number, err := strconv.ParseUint(digits, 10, 32)
	return &sip.CSeqHeader{SeqNo: uint32(number), MethodName: sip.RequestMethod(strings.ToUpper(method))}, err == nil && method != ""
}

// cutWord cuts at the first run of blanks.
func cutWord(text string) (word, rest string) {
	text = trim(text)
	if i := strings.IndexAny(text, blanks); i >= 0 {
		return text[:i], trim(text[i:])
	}
	return text, ""
}
