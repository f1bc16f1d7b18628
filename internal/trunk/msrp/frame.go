// Package msrp carries whole messages in sessions (RFC 4975), over connections that either end opens (RFC 6135).
// It knows nothing of SIP, or of what a message holds.
package msrp

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

const (
	maxLine    = 4096 // bytes in a header line
	maxHeaders = 32
	endMark    = "-------"
)

// The flags that end a frame.
const (
	last      = '$'
	more      = '+'
	abandoned = '#'
)

// The status codes.
const (
	StatusOK        = 200
	StatusGarbled   = 400
	StatusForbidden = 403
	StatusTimeout   = 408
	StatusStop      = 413
	StatusNoSession = 481
	StatusNoMethod  = 501
	StatusBound     = 506
)

var (
	// startLine takes shorter ids than the RFC does, since its own examples have them.
	startLine = regexp.MustCompile(`^MSRP ([A-Za-z0-9][-A-Za-z0-9.+%=_]{0,63}) (?:([A-Z]{1,32})|(\d{3})(?: (.*))?)$`)
	byteRange = regexp.MustCompile(`^(\d{1,18}) *- *(?:\d{1,18}|\*) */ *(\d{1,18}|\*)$`)

	errNotMSRP     = errors.New("it does not begin as MSRP does")
	errLongLine    = fmt.Errorf("a header line is over %d bytes", maxLine)
	errManyHeaders = fmt.Errorf("it has over %d header lines", maxHeaders)
)

type header struct{ name, value string }

// frame is a request or a response.
type frame struct {
	id      string
	method  string // empty in a response
	status  int
	comment string
	headers []header
	body    []byte
	flag    byte // zero while the body has yet to be read
}

func (f *frame) get(name string) string {
	for _, h := range f.headers {
		if strings.EqualFold(h.name, name) {
			return h.value
		}
	}
	return ""
}

// span is where a chunk begins, counting from 0, and the length of its message, or -1 if it does not say.
func (f *frame) span() (offset, total int64, ok bool) {
	value := f.get("Byte-Range")
	if value == "" {
		return 0, -1, true
	}
	m := byteRange.FindStringSubmatch(value)
	if m == nil {
		return 0, 0, false
	}
	first, _ := strconv.ParseInt(m[1], 10, 64) // the pattern admits only digits
	total, err := strconv.ParseInt(m[2], 10, 64)
	if err != nil {
		total = -1
	}
	return max(first-1, 0), total, true
}

// bytes writes the frame. Content-Type, if there is one, must be the last of its headers.
func (f *frame) bytes() []byte {
	out := fmt.Appendf(nil, "MSRP %s %s", f.id, f.method)
	if f.method == "" {
		out = fmt.Appendf(out, "%03d %s", f.status, f.comment)
	}
	out = append(out, "\r\n"...)
	for _, h := range f.headers {
		out = fmt.Appendf(out, "%s: %s\r\n", h.name, h.value)
	}
	if len(f.body) > 0 {
		out = fmt.Appendf(out, "\r\n%s\r\n", f.body)
	}
	return fmt.Appendf(out, "%s%s%c\r\n", endMark, f.id, f.flag)
}

// reader takes a frame in two steps, so that one can be refused before its body has come.
type reader struct{ *bufio.Reader }

func newReader(from io.Reader) reader { return reader{bufio.NewReaderSize(from, maxLine)} }

func (r reader) line() (string, error) {
	line, err := r.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		err = errLongLine
	}
	return strings.TrimRight(string(line), "\r\n"), err
}

// head reads as far as the body. With an error it still gives what it has read, if that is anything.
func (r reader) head() (*frame, error) {
	line, err := r.line()
	for err == nil && line == "" {
		line, err = r.line()
	}
	if err != nil {
		return nil, err
	}
	m := startLine.FindStringSubmatch(line)
	if m == nil {
		return nil, errNotMSRP
	}
	f := &frame{id: m[1], method: m[2], comment: m[4]}
	f.status, _ = strconv.Atoi(m[3])
	for {
		if line, err = r.line(); err != nil || line == "" {
			return f, err
		}
		if f.flag = f.endFlag([]byte(line)); f.flag != 0 {
			return f, nil
		}
		if len(f.headers) == maxHeaders {
			return f, errManyHeaders
		}
		name, value, _ := strings.Cut(strings.ReplaceAll(line, "\r", " "), ":")
		f.headers = append(f.headers, header{strings.TrimSpace(name), strings.TrimSpace(value)})
	}
}

// endFlag is the flag of a line that ends the frame, or zero for any other line.
func (f *frame) endFlag(line []byte) byte {
	rest, is := bytes.CutPrefix(line, []byte(endMark))
	if rest = bytes.TrimRight(rest, "\r\n"); !is || len(rest) != len(f.id)+1 || string(rest[:len(f.id)]) != f.id {
		return 0
	}
	if flag := rest[len(f.id)]; flag == last || flag == more || flag == abandoned {
		return flag
	}
	return 0
}

// rest reads to the end of a frame. It keeps the body for as long as fits allows each new length, and skips it from then on.
func (r reader) rest(f *frame, fits func(length int) bool) error {
	keeping, lineStart := true, true
	for f.flag == 0 {
		piece, err := r.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return err
		}
		if lineStart && err == nil {
			if f.flag = f.endFlag(piece); f.flag != 0 {
				f.body = bytes.TrimSuffix(bytes.TrimSuffix(f.body, []byte("\n")), []byte("\r"))
				break
			}
		}
		lineStart = err == nil
		if keeping = keeping && fits(len(f.body)+len(piece)-len("\r\n")); keeping {
			f.body = append(f.body, piece...)
		} else {
			f.body = nil
		}
	}
	return nil
}
