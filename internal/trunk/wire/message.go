package wire

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/emiago/sipgo/sip"
)

// longNames has the compact forms, and the names that sipgo wants in one spelling.
var longNames = map[string]string{
	"c": "Content-Type", "f": "From", "i": "Call-ID", "k": "Supported", "l": "Content-Length", "m": "Contact",
	"o": "Event", "r": "Refer-To", "t": "To", "v": "Via", "x": "Session-Expires",
	"via": "Via", "from": "From", "to": "To", "call-id": "Call-ID", "cseq": "CSeq", "content-length": "Content-Length",
}

// Flaw is why a message cannot be taken, in words that quote nothing of it.
type Flaw string

const (
	tooLarge Flaw = "it is too large"
	cutShort Flaw = "it was cut short"
)

type field struct{ name, value string }

// draft is a message cut into its lines, with none of them read yet.
type draft struct {
	first  string
	fields []field
	body   []byte
	flaw   Flaw
}

// cutUp never fails, so that even a broken message can be answered and its caller found.
func cutUp(data []byte) (d draft) {
	var lines [][]string // each with its continuations
	for ended := false; !ended; {
		line, rest, whole := bytes.Cut(data, []byte("\n"))
		if !whole {
			d.flaw = cutShort // half a line may hold half a number
			break
		}
		data = rest
		// A lone CR would end a line in what we write back.
		text := strings.ReplaceAll(strings.TrimSuffix(string(line), "\r"), "\r", " ")
		switch last := len(lines) - 1; {
		case text == "":
			ended, d.body = true, data
		case last > 0 && (text[0] == ' ' || text[0] == '\t'):
			lines[last] = append(lines[last], trim(text))
		default:
			lines = append(lines, []string{trim(text)})
		}
	}
	if len(lines) == 0 {
		d.first = string(data)
		return d
	}
	d.first = lines[0][0]
	for _, line := range lines[1:] {
		name, value, found := strings.Cut(strings.Join(line, " "), ":")
		if !found {
			d.flaw = cmp.Or(d.flaw, "a line of it is no header")
			continue
		}
		name = trim(name)
		d.fields = append(d.fields, field{cmp.Or(longNames[strings.ToLower(name)], name), trim(value)})
	}
	return d
}

func (d draft) values(name string) (values []string) {
	for _, f := range d.fields {
		if strings.EqualFold(f.name, name) {
			values = append(values, f.value)
		}
	}
	return values
}

func (d draft) value(name string) string { return cmp.Or(d.values(name)...) }

// length is the Content-Length, or -1 if none is given.
func (d draft) length() (length int, ok bool) {
	length = -1
	for _, value := range d.values("Content-Length") {
		number, err := strconv.ParseUint(value, 10, 31)
		if err != nil || length >= 0 && length != int(number) {
			return -1, false
		}
		length = int(number)
	}
	return length, true
}

func isResponse(data []byte) bool {
	return len(data) > 4 && strings.EqualFold(string(data[:4]), "SIP/")
}

// read makes a message of as much as can be read. Only the headers that no call can do
// without are looked into, so that a fault in any other does not stop a call from ringing.
func (d draft) read() (sip.Message, Flaw) {
	message, flaw := readStartLine(d.first)
	if message == nil {
		return nil, cmp.Or(d.flaw, flaw)
	}
	flaw = cmp.Or(d.flaw, flaw)
	var found []string
	for _, f := range d.fields {
		switch {
		case f.name == "Content-Length":
		case !slices.Contains(essential, f.name):
			message.AppendHeader(sip.NewHeader(f.name, f.value))
		case slices.Contains(found, f.name):
			if f.name == "Via" { // only the top one is ours to read
				message.AppendHeader(sip.NewHeader(f.name, f.value))
			}
		default:
			found = append(found, f.name)
			if !appendEssential(message, f) {
				if f.name == "Via" {
					return nil, "its Via header is unreadable"
				}
				flaw = cmp.Or(flaw, Flaw("its "+f.name+" header is unreadable"))
			}
		}
	}
	for _, name := range essential {
		if !slices.Contains(found, name) {
			flaw = cmp.Or(flaw, Flaw("it has no "+name+" header"))
		}
	}
	if !slices.Contains(found, "Via") {
		return nil, flaw
	}
	if r, is := message.(*sip.Request); is && flaw == "" && r.CSeq().MethodName != r.Method {
		flaw = "its CSeq header names another method"
	}
	return message, cmp.Or(d.giveBody(message), flaw)
}

var essential = []string{"Via", "From", "To", "Call-ID", "CSeq"}

func readStartLine(line string) (sip.Message, Flaw) {
	const unreadable = "its first line is unreadable"
	first, rest := cutWord(line)
	second, rest := cutWord(rest)
	if isResponse([]byte(first)) {
		status, err := strconv.Atoi(second)
		if err != nil || status < 100 || status > 699 {
			return nil, unreadable
		}
		return sip.NewResponse(status, rest), ""
	}
	if !token.MatchString(first) {
		return nil, unreadable
	}
	uri, ok := readURI(strings.Trim(second, "<>"))
	request := sip.NewRequest(sip.RequestMethod(strings.ToUpper(first)), uri)
	if !ok || !isResponse([]byte(rest)) { // the version stands last
		return request, unreadable
	}
	return request, ""
}

func appendEssential(message sip.Message, f field) (ok bool) {
	var headers []sip.Header
	switch f.name {
	case "Via":
		top, others := f.value, ""
		if i := indexUnquoted(top, ","); i >= 0 {
			top, others = top[:i], trim(top[i+1:])
		}
		via, read := readVia(top)
		if ok, headers = read, []sip.Header{via}; others != "" {
			headers = append(headers, sip.NewHeader("Via", others))
		}
	case "From":
		a, read := readAddress(f.value)
		ok, headers = read, []sip.Header{&sip.FromHeader{DisplayName: a.name, Address: a.uri, Params: a.parameters}}
	case "To":
		a, read := readAddress(f.value)
		ok, headers = read, []sip.Header{&sip.ToHeader{DisplayName: a.name, Address: a.uri, Params: a.parameters}}
	case "Call-ID":
		ok, headers = f.value != "", []sip.Header{new(sip.CallIDHeader(f.value))}
	case "CSeq":
		seq, read := readCSeq(f.value)
		ok, headers = read, []sip.Header{seq}
	}
	for _, header := range headers {
		if ok {
			message.AppendHeader(header)
		}
	}
	return ok
}

// giveBody follows RFC 3261 18.3: what comes after the stated length is no part of the message.
func (d draft) giveBody(message sip.Message) Flaw {
	length, ok := d.length()
	if length < 0 {
		length = len(d.body)
	}
	switch {
	case !ok:
		return "its Content-Length header is unreadable"
	case length > maxBody:
		return tooLarge
	case length > len(d.body):
		return cutShort
	}
	message.SetBody(bytes.Clone(d.body[:length]))
	return ""
}
