// Package content reads and writes what a text message holds: words, files and typing notices,
// in CPIM (RFC 3862) and multipart wrappings.
package content

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net/textproto"
	"regexp"
	"strings"
	"time"
)

// The types that we write.
const (
	CPIM      = "message/cpim"
	Plain     = "text/plain"
	Composing = "application/im-iscomposing+xml"
)

const (
	// MaxText bounds the words of one message, in bytes. Longer ones are cut, and kept whole as a file.
	MaxText  = 16 << 10
	maxDepth = 4
	maxParts = 32
	maxHead  = 8 << 10 // bytes of headers in a CPIM wrapping
	maxName  = 100     // bytes
)

var (
	// Real senders leave values unquoted that mime.ParseMediaType refuses.
	parameterPattern = regexp.MustCompile(`;\s*([-\w]+)\s*=\s*(?:"([^"]*)"|([^;\s]+))`)
	// unsaid are the types that describe a call or a message, and are no part of what the caller says.
	unsaid = regexp.MustCompile(`^application/(?:pidf\+xml|emergencycalldata\..*|smil(?:\+xml)?|sdp)$`)
)

// Message is what a sender meant.
type Message struct {
	Text  string
	Name  string // of whoever wrote it, if the wrapping names them
	Files []File
	// Notice marks a typing notice, and Typing is how long it says that the sender will be writing.
	Notice  bool
	Typing  time.Duration
	Receipt bool // it tells of the fate of a message of ours (RFC 5438)
}

// File is a part that is not words.
type File struct {
	Name string
	Data []byte
}

// Empty reports whether there is nothing to put in a conversation.
func (m Message) Empty() bool { return strings.TrimSpace(m.Text) == "" && len(m.Files) == 0 }

// Read never fails: whatever cannot be taken apart is kept as a file.
func Read(contentType string, body []byte) Message {
	var r reading
	r.add(textproto.MIMEHeader{"Content-Type": {contentType}}, body, 0)
	if len(r.Text) > MaxText {
		r.Files = append(r.Files, File{"message.txt", []byte(r.Text)})
		r.Text = cut(r.Text, MaxText) + "… [The whole message is attached.]"
	}
	return r.Message
}

func cut(text string, limit int) string { return strings.ToValidUTF8(text[:min(len(text), limit)], "") }

type reading struct {
	Message
	parts int
}

func kindOf(header textproto.MIMEHeader) string {
	kind, _, _ := strings.Cut(header.Get("Content-Type"), ";")
	return strings.ToLower(strings.Join(strings.Fields(kind), ""))
}

func parameter(value, name string) string {
	if _, parameters, err := mime.ParseMediaType(value); err == nil {
		return parameters[name]
	}
	for _, m := range parameterPattern.FindAllStringSubmatch(value, maxParts) {
		if strings.EqualFold(m[1], name) {
			return m[2] + m[3]
		}
	}
	return ""
}

func (r *reading) add(header textproto.MIMEHeader, body []byte, depth int) {
	kind, read := kindOf(header), true
	body = decodeTransfer(header, body)
	switch charset := parameter(header.Get("Content-Type"), "charset"); {
	case len(body) == 0, unsaid.MatchString(kind):
	case kind == "message/imdn+xml":
		r.Receipt = true
	case kind == CPIM:
		read = depth < maxDepth && r.unwrap(body, depth)
	case strings.HasPrefix(kind, "multipart/"):
		read = depth < maxDepth && r.split(header, body, depth)
	case kind == Composing:
		r.Notice, r.Typing = true, readNotice(body)
	case kind == Plain, kind == "":
		r.say(decodeText(charset, body))
	case kind == "text/html":
		r.say(stripMarkup(decodeText(charset, body)))
	default:
		read = false
	}
	if !read {
		name := parameter(header.Get("Content-Disposition"), "filename")
		if name == "" {
			name = parameter(header.Get("Content-Type"), "name")
		}
		r.Files = append(r.Files, File{cut(name, maxName), body})
	}
}

func (r *reading) say(text string) {
	if r.Text != "" {
		r.Text += "\n"
	}
	r.Text += text
}

func decodeTransfer(header textproto.MIMEHeader, body []byte) []byte {
	var decoder io.Reader
	switch strings.ToLower(header.Get("Content-Transfer-Encoding")) {
	case "base64":
		decoder = base64.NewDecoder(base64.StdEncoding, bytes.NewReader(body))
	case "quoted-printable":
		decoder = quotedprintable.NewReader(bytes.NewReader(body))
	default:
		return body
	}
	if decoded, err := io.ReadAll(decoder); err == nil {
		return decoded
	}
	return body
}

// split reports false if some of a multipart body could not be read. What could has been added by then.
func (r *reading) split(header textproto.MIMEHeader, body []byte, depth int) bool {
	parts := multipart.NewReader(bytes.NewReader(body), parameter(header.Get("Content-Type"), "boundary"))
	alternatives, spoken, plain := kindOf(header) == "multipart/alternative", r.Text, false
	for {
		part, err := parts.NextRawPart()
		if r.parts++; err != nil || r.parts > maxParts {
			return err == io.EOF //nolint:errorlint // a wrapped one means that the closing boundary is missing
		}
		data, err := io.ReadAll(part)
		if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
			return false
		}
		// Alternatives say the same thing, so their words are taken once, and as plain text where there is that.
		switch kind := kindOf(part.Header); {
		case !alternatives || !strings.HasPrefix(kind, "text/"):
		case plain:
			continue
		default:
			r.Text, plain = spoken, kind == Plain
		}
		r.add(part.Header, data, depth+1)
	}
}

// cutHeaders reads headers up to a blank line, and fails at a line that is none.
func cutHeaders(data []byte) (header textproto.MIMEHeader, rest []byte, ok bool) {
	header = textproto.MIMEHeader{}
	lines, used, last := bufio.NewReader(bytes.NewReader(data[:min(len(data), maxHead)])), 0, ""
	for {
		line, err := lines.ReadString('\n')
		name, value, isHeader := strings.Cut(line, ":")
		switch used += len(line); {
		case err != nil:
			return nil, nil, false
		case strings.TrimSpace(line) == "":
			return header, data[used:], true
		case last != "" && (line[0] == ' ' || line[0] == '\t'):
			header.Set(last, header.Get(last)+" "+strings.TrimSpace(line))
		case !isHeader || strings.Contains(name, " "):
			return nil, nil, false
		default:
			last = name
			header.Set(name, strings.TrimSpace(value))
		}
	}
}
