// Package pidf reads the location (RFC 4119, 5139, 5491 and 7459) and the
// additional data (RFC 7852) that come in a call's body. It fetches nothing.
package pidf

import (
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/trunk/body"
)

// Part is one leaf of a SIP body.
type Part = body.Part

// Result is all that could be read, and what could not.
type Result = calls.CallData

const (
	maxParts  = 32
	maxRows   = 100
	maxFaults = 10

	locationType = "application/pidf+xml"
	dataType     = "application/emergencycalldata."
)

var bracketed = regexp.MustCompile(`<([^>]*)>`)

// reader gathers one call's data.
type reader struct {
	Result
	blocks   []*node
	sawTower bool
	tower    *calls.Location
}

// Read never fails as a whole: it names each part that it cannot use in Faults.
// geolocation and callInfo hold the values of the headers of those names.
func Read(parts []Part, geolocation []string, callInfo ...string) Result {
	var r reader
	var locations, data []Part
	for _, part := range parts {
		switch kind := mediaType(part); {
		case kind == locationType:
			locations = append(locations, part)
		case strings.HasPrefix(kind, dataType):
			data = append(data, part)
		}
	}
	for _, part := range r.limit(r.inHeaderOrder(locations, geolocation)) {
		r.readLocationPart(part.Body)
	}
	r.settleTower()
	for _, part := range r.limit(data) {
		r.readDataPart(part)
	}
	r.readCallInfo(callInfo)
	r.showBlocks()
	return r.Result
}

func mediaType(part Part) string {
	kind, _, _ := strings.Cut(part.ContentType, ";")
	return strings.ToLower(strings.TrimSpace(kind))
}

func (r *reader) limit(parts []Part) []Part {
	if len(parts) > maxParts {
		r.fault(calls.FaultTooMuch)
	}
	return parts[:min(len(parts), maxParts)]
}

// inHeaderOrder puts the locations that the header names first (RFC 6442).
func (r *reader) inHeaderOrder(parts []Part, geolocation []string) (ordered []Part) {
	for _, uri := range headerURIs(geolocation) {
		scheme, id, _ := strings.Cut(uri, ":")
		if !strings.EqualFold(scheme, "cid") {
			r.fault(calls.FaultLocationLink)
			r.refer(uri, calls.PurposeLocation)
			continue
		}
		unescaped, _ := url.PathUnescape(id)
		named := func(part Part) bool {
			own := strings.Trim(part.ContentID, "<> \t")
			return own != "" && (strings.EqualFold(own, id) || strings.EqualFold(own, unescaped))
		}
		if index := slices.IndexFunc(parts, named); index >= 0 {
			ordered = append(ordered, parts[index])
			parts = slices.Delete(parts, index, index+1)
		} else if !slices.ContainsFunc(ordered, named) {
			r.fault("The call names a location that did not come with it. Verify the location.")
		}
	}
	return append(ordered, parts...)
}

func headerURIs(values []string) (uris []string) {
	for _, value := range values[:min(len(values), maxParts)] {
		for _, match := range bracketed.FindAllStringSubmatch(value, maxParts) {
			uris = append(uris, strings.TrimSpace(match[1]))
		}
		if bare, _, _ := strings.Cut(strings.TrimSpace(value), ";"); bare != "" && !bracketed.MatchString(value) {
			uris = append(uris, bare)
		}
	}
	return uris
}

func (r *reader) fault(format string, args ...any) {
	text := shorten(fmt.Sprintf(format, args...))
	if len(r.Faults) < maxFaults && !slices.Contains(r.Faults, text) {
		r.Faults = append(r.Faults, text)
	}
}

func (r *reader) row(source, label, value string) {
	row := calls.DataRow{Label: label, Value: shorten(value), Source: source}
	switch {
	case value == "" || slices.Contains(r.Rows, row):
	case len(r.Rows) == maxRows:
		r.fault(calls.FaultTooMuch)
	default:
		r.Rows = append(r.Rows, row)
	}
}
