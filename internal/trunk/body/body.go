// Package body takes SIP message bodies apart and puts them together.
package body

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/textproto"
	"regexp"
	"strings"
)

// SDP is the content type of a session description.
const SDP = "application/sdp"

const (
	maxDepth = 8
	maxParts = 64
)

// Real senders leave boundaries unquoted that mime.ParseMediaType refuses.
var boundaryParameter = regexp.MustCompile(`(?i);\s*boundary\s*=\s*(?:"([^"]+)"|([^;\s]+))`)

// Part is one body part that is not itself multipart.
type Part struct {
	ContentType string // without parameters
	ContentID   string // without angle brackets
	Body        []byte
}

// Contents is a body, flattened.
type Contents struct {
	SDP     []byte // the first session description
	Parts   []Part // all else
	Damaged bool   // something could not be read; the rest is here
}

// Split reads as much of a body as can be read.
func Split(contentType, contentID string, data []byte) Contents {
	var c Contents
	c.add(contentType, contentID, data, 0)
	return c
}

// MediaType is a Content-Type without its parameters.
func MediaType(contentType string) string {
	kind, _, _ := strings.Cut(contentType, ";")
	return strings.Join(strings.Fields(kind), "") // blanks may stand around the slash
}

func (c *Contents) add(contentType, contentID string, data []byte, depth int) {
	kind := strings.ToLower(MediaType(contentType))
	switch {
	case len(bytes.TrimSpace(data)) == 0:
	case strings.HasPrefix(kind, "multipart/"):
		c.addMultipart(contentType, data, depth)
	case kind == SDP, kind == "" && bytes.HasPrefix(data, []byte("v=0")):
		if c.SDP == nil {
			c.SDP = data
		}
	case len(c.Parts) == maxParts:
		c.Damaged = true
	default:
		c.Parts = append(c.Parts, Part{MediaType(contentType), strings.Trim(contentID, "<> "), data})
	}
}

// addMultipart cuts at the boundaries itself, since multipart.Reader gives up at
// the first broken part and the audio may be described after it.
func (c *Contents) addMultipart(contentType string, data []byte, depth int) {
	m := boundaryParameter.FindStringSubmatch(contentType)
	if m == nil || depth == maxDepth {
		c.Damaged = true
		return
	}
	delimiter := "--" + m[1] + m[2]
	start, offset := -1, 0
	for line := range bytes.Lines(data) {
		text := string(bytes.TrimRight(line, " \t\r\n"))
		if text == delimiter || text == delimiter+"--" {
			if start >= 0 {
				c.addPart(trimLineEnd(data[start:offset]), depth)
			}
			if text != delimiter {
				return
			}
			start = offset + len(line)
		}
		offset += len(line)
	}
	if start < 0 {
		c.Damaged = true
		return
	}
	c.addPart(data[start:], depth) // the closing boundary is missing
}

func trimLineEnd(data []byte) []byte {
	return bytes.TrimSuffix(bytes.TrimSuffix(data, []byte("\n")), []byte("\r"))
}

func (c *Contents) addPart(part []byte, depth int) {
	header, data, err := readPart(part)
	if err != nil {
		c.Damaged = true
		return
	}
	c.add(header.Get("Content-Type"), header.Get("Content-ID"), data, depth+1)
}

func readPart(part []byte) (textproto.MIMEHeader, []byte, error) {
	reader := textproto.NewReader(bufio.NewReaderSize(bytes.NewReader(part), 256))
	header, err := reader.ReadMIMEHeader()
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	var content io.Reader = reader.R
	if strings.EqualFold(header.Get("Content-Transfer-Encoding"), "base64") {
		content = base64.NewDecoder(base64.StdEncoding, content)
	}
	data, err := io.ReadAll(content)
	return header, data, err
}

// Join makes one body of a session description and any other parts.
func Join(sdp []byte, parts []Part) (contentType string, data []byte) {
	if len(parts) == 0 {
		return SDP, sdp
	}
	var out bytes.Buffer
	writer := multipart.NewWriter(&out)
	_ = writer.SetBoundary(rand.Text()) // shorter than the usual one, for a datagram's sake
	if len(sdp) > 0 {
		parts = append([]Part{{ContentType: SDP, Body: sdp}}, parts...)
	}
	for _, part := range parts {
		header := textproto.MIMEHeader{"Content-Type": {part.ContentType}}
		if part.ContentID != "" {
			header["Content-ID"] = []string{"<" + part.ContentID + ">"}
			// A receiver that does not know the part must not refuse the call for it (RFC 5621).
			header["Content-Disposition"] = []string{"by-reference;handling=optional"}
		}
		w, _ := writer.CreatePart(header) // a bytes.Buffer does not fail
		_, _ = w.Write(part.Body)
	}
	_ = writer.Close()
	return mime.FormatMediaType("multipart/mixed", map[string]string{"boundary": writer.Boundary()}), out.Bytes()
}
