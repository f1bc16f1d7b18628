package pidf

import (
	"cmp"
	"crypto/rand"
	"encoding/xml"
	"slices"
	"strings"
)

// This file has the control blocks by which a center and a vehicle talk of crash data (RFC 8147 and 8148).

const (
	// CrashPackage names crash data, as an INFO package and as a purpose.
	CrashPackage = blockPrefix + crashKind

	controlType = "application/EmergencyCallData.Control+xml"
	maxRef      = 200
)

// Crash finds crash data among a body's parts. ref is its Content-ID, and received says that it can be read.
func Crash(parts []Part) (ref string, received, found bool) {
	index := slices.IndexFunc(parts, func(part Part) bool { return strings.EqualFold(mediaType(part), "application/"+CrashPackage+"+xml") })
	if index < 0 {
		return "", false, false
	}
	if ref = parts[index].ContentID; len(ref) > maxRef || ref != oneLine(ref) {
		ref = ""
	}
	_, err := parseXML(parts[index].Body)
	return ref, err == nil, true
}

func control(element string) Part {
	const name = blockPrefix + "Control"
	text := xml.Header + `<` + name + ` xmlns="urn:ietf:params:xml:ns:EmergencyCallData:control">` + element + `</` + name + ">"
	return Part{ContentType: controlType, ContentID: strings.ToLower(rand.Text()[:12]) + "@psap.invalid", Body: []byte(text)}
}

// CrashAck tells a vehicle whether its data came whole.
func CrashAck(ref string, received bool) Part {
	var element strings.Builder
	element.WriteString(`<ack received="` + map[bool]string{true: "true", false: "false"}[received] + `" ref="`)
	_ = xml.EscapeText(&element, []byte(ref)) // a strings.Builder does not fail
	return control(element.String() + `"/>`)
}

// CrashRequest asks a vehicle for its data again.
func CrashRequest() Part {
	return control(`<request action="send-data" datatype="` + crashKind + `"/>`)
}

// controlReasons words the codes of RFC 8147 14.8.2.
var controlReasons = map[string]string{
	"damaged": "it is too damaged", "data-unsupported": "it has no such data", "security-failure": "it does not trust the request",
	"unable": "it is unable to", "unsupported": "it cannot be asked",
}

// CrashRefusal is why a vehicle says that it sends no data, or "".
func CrashRefusal(parts []Part) string {
	for _, part := range parts[:min(len(parts), maxParts)] {
		if !strings.EqualFold(mediaType(part), controlType) {
			continue
		}
		block, _ := parseXML(part.Body)
		for _, result := range block.find("actionResult") {
			if success := result.attribute("success"); result.attribute("action") == "send-data" && (success == "false" || success == "0") {
				return shorten(join(": ", cmp.Or(controlReasons[result.attribute("reason")], "it gave no reason"), result.attribute("details")))
			}
		}
	}
	return ""
}
