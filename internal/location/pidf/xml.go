package pidf

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	textunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	maxPartBytes = 128 << 10
	maxDepth     = 32
	maxTextRunes = 1000
)

var errDamaged = errors.New("it is damaged")

// node is an XML element. Namespaces are ignored, because senders often get
// them wrong. Every method takes a nil node as an empty one.
type node struct {
	name       string
	attributes []xml.Attr
	content    []byte
	children   []*node
}

// parseXML gives nothing of a damaged document, since half an address is a wrong one.
func parseXML(body []byte) (*node, error) {
	if len(body) > maxPartBytes {
		return nil, fmt.Errorf("it is over %d kB", maxPartBytes>>10)
	}
	decoder := xml.NewDecoder(bytes.NewReader(asUTF8(body)))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var open []*node
	for {
		token, err := decoder.Token()
		if err != nil {
			return nil, errDamaged
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(open) == maxDepth {
				return nil, errors.New("it is nested too deeply")
			}
			open = append(open, &node{name: token.Name.Local, attributes: token.Attr})
		case xml.CharData:
			if len(open) > 0 {
				open[len(open)-1].content = append(open[len(open)-1].content, token...)
			}
		case xml.EndElement:
			ended := open[len(open)-1]
			if open = open[:len(open)-1]; len(open) == 0 {
				return ended, nil
			}
			open[len(open)-1].children = append(open[len(open)-1].children, ended)
		}
	}
}

// asUTF8 goes by the bytes, since many senders declare UTF-16 and send UTF-8.
func asUTF8(body []byte) []byte {
	if decoded, _, err := transform.Bytes(textunicode.BOMOverride(transform.Nop), body); err == nil {
		body = decoded
	}
	if !utf8.Valid(body) {
		body, _ = charmap.Windows1252.NewDecoder().Bytes(body) // Every byte has a meaning there.
	}
	return body
}

// all lists the children that have one of the names.
func (n *node) all(names ...string) (found []*node) {
	if n == nil {
		return nil
	}
	for _, child := range n.children {
		if slices.Contains(names, child.name) {
			found = append(found, child)
		}
	}
	return found
}

func (n *node) child(name string) *node { return first(n.all(name)) }

// find lists the outermost descendants that have one of the names.
func (n *node) find(names ...string) (found []*node) {
	if n == nil {
		return nil
	}
	for _, child := range n.children {
		if slices.Contains(names, child.name) {
			found = append(found, child)
		} else {
			found = append(found, child.find(names...)...)
		}
	}
	return found
}

func first(nodes []*node) *node {
	if len(nodes) == 0 {
		return nil
	}
	return nodes[0]
}

func (n *node) text() string {
	if n == nil {
		return ""
	}
	return oneLine(string(n.content))
}

// allText has the text of the descendants too.
func (n *node) allText() string {
	if n == nil {
		return ""
	}
	words := []string{n.text()}
	for _, child := range n.children {
		words = append(words, child.allText())
	}
	return shorten(join(" ", words...))
}

func (n *node) attribute(name string) string {
	if n == nil {
		return ""
	}
	for _, a := range n.attributes {
		if a.Name.Local == name {
			return oneLine(a.Value)
		}
	}
	return ""
}

// texts joins the text of the named children, in the order of the names.
func (n *node) texts(separator string, names ...string) string {
	var parts []string
	for _, name := range names {
		for _, child := range n.all(name) {
			parts = append(parts, child.text())
		}
	}
	return join(separator, parts...)
}

func join(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), separator)
}

// oneLine also removes the marks that would make text read backwards.
func oneLine(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) })
	return shorten(strings.Join(words, " "))
}

func shorten(text string) string {
	if utf8.RuneCountInString(text) <= maxTextRunes {
		return text
	}
	return string([]rune(text)[:maxTextRunes-1]) + "…"
}
