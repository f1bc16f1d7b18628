package ali

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Some CAD ports write POS with three digits.
var (
	headerLine   = regexp.MustCompile(`^\s*(\d)\d{2,3} *([\r\n])`)
	framedHeader = regexp.MustCompile(`^(\d)\d\d()`)
)

// ParseCapture reads one record as a technician saved it, with or without its frame and header.
func (list Formats) ParseCapture(file io.Reader) (calls.ALI, error) {
	text, err := readCapture(file)
	if err != nil {
		return calls.ALI{}, err
	}
	kind, text, err := unframe(text)
	switch {
	case err != nil:
		return calls.ALI{}, err
	case kind == string(typeBroadcast) || kind == string(typeGoingDown):
		return calls.ALI{}, errors.New("it is a broadcast message, not a record")
	case kind == string(typeNotFound):
		return calls.ALI{Status: calls.ALINotFound, Raw: text, Type: kind, Fault: faultNotFound}, nil
	case strings.TrimSpace(text) == "":
		return calls.ALI{}, errors.New("it holds no record")
	}
	record := list.Parse(text)
	record.Type = kind
	return record, nil
}

// readCapture takes what an editor may have made of the bytes: UTF-8, or UTF-16 with its mark.
func readCapture(file io.Reader) (string, error) {
	const limit = 4 * maxFrame
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return "", err
	}
	if len(data) > limit {
		return "", fmt.Errorf("it is over %d bytes, too long for one record", limit)
	}
	if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err != nil {
		return "", fmt.Errorf("it is not the text that its byte-order mark promises: %w", err)
	}
	if bytes.Count(data, []byte{0}) > len(data)/3 {
		return "", errors.New("it is binary, or UTF-16 with no byte-order mark; save it as plain text")
	}
	if utf8.Valid(data) {
		return string(data), nil
	}
	return latin1(data), nil
}

func unframe(capture string) (kind, text string, err error) {
	text, after, ended := strings.Cut(capture, string(rune(etx)))
	if len(after) > 1 && strings.ContainsAny(after[1:], string([]byte{stx, etx})) { // A block check may be any byte.
		return "", "", errors.New("it holds more than one record")
	}
	start := strings.LastIndexByte(text, stx)
	if start >= 0 && !ended {
		return "", "", errors.New("the record is cut short: it has STX but no ETX")
	}
	text = text[start+1:]
	header := headerLine.FindStringSubmatch(text)
	if header == nil && start >= 0 {
		header = framedHeader.FindStringSubmatch(text)
	}
	if header == nil {
		return "", text, nil
	}
	return header[1], header[2] + text[len(header[0]):], nil
}
