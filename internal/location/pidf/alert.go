package pidf

import (
	"cmp"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// This file reads the alert of a call with no voice: CAP 1.2, as RFC 8876 carries it.

const (
	alertKind = "cap"
	alertRoot = "alert"
)

// AlertError is a value of the AlertMsg-Error header (RFC 8876 5.2).
type AlertError string

// The errors.
const (
	AlertNotFound AlertError = `101 ;message="Alert payload was not present or could not be found"`
	AlertUnclear  AlertError = `102 ;message="Not enough information to determine the purpose of the alert"`
	AlertCorrupt  AlertError = `103 ;message="Alert payload was corrupted"`
)

// Alert is what is needed of a message's alert to take or refuse it.
type Alert struct {
	Thread string // the same for an alert and its updates; "" if it is behind a link, or is unreadable
	Error  AlertError
}

// FindAlert reports whether a message has an alert or says that it has.
func FindAlert(parts []Part, callInfo []string) (Alert, bool) {
	isAlert := func(part Part) bool { return mediaType(part) == dataType+alertKind+"+xml" }
	if index := slices.IndexFunc(parts, isAlert); index >= 0 {
		return readAlert(parts[index].Body), true
	}
	for _, info := range infoValue.FindAllStringSubmatch(strings.Join(callInfo, ","), -1) {
		if purpose := infoPurpose.FindStringSubmatch(info[3]); purpose == nil || !strings.EqualFold(purpose[1], alertKind) {
			continue
		}
		if uri := strings.ToLower(strings.TrimSpace(info[1] + info[2])); strings.HasPrefix(uri, "http") {
			return Alert{}, true
		}
		return Alert{Error: AlertNotFound}, true
	}
	return Alert{}, false
}

func readAlert(body []byte) Alert {
	root, err := parseXML(body)
	if err != nil || root.name != alertRoot {
		return Alert{Error: AlertCorrupt}
	}
	sender, own := root.child("sender").text(), root.child("identifier").text()
	var alert Alert
	// Each reference is a sender, an identifier and a time, and the first names the alert that began it all.
	if earlier := strings.Split(root.child("references").text(), ","); len(earlier) > 1 {
		own = earlier[1]
	}
	if thread := cmp.Or(root.child("incidents").text(), own); sender != "" && thread != "" {
		alert.Thread = sender + " " + thread
	}
	if root.child("info") == nil && root.child("msgType").text() != "Cancel" {
		alert.Error = AlertUnclear
	}
	return alert
}

// alertInBrief is one line, which begins with whatever makes the alert less than a new emergency.
func alertInBrief(alert *node) string {
	var about []string
	for _, info := range alert.all("info") {
		event, headline := info.child("event").text(), info.child("headline").text()
		if strings.Contains(strings.ToLower(headline), strings.ToLower(event)) {
			event = ""
		}
		if line := join(": ", event, headline); line != "" && !slices.Contains(about, line) {
			about = append(about, line)
		}
	}
	kind := cmp.Or(map[string]string{"Update": "Alert updated", "Cancel": "Alert canceled by its sender"}[alert.child("msgType").text()], "Alert")
	if status := alert.child("status").text(); status != "" && !strings.EqualFold(status, "Actual") {
		kind += " (marked " + strings.ToUpper(status) + ")"
	}
	return kind + ": " + cmp.Or(strings.Join(about, "; "), alert.child("note").text(), "it does not say what for")
}

func showAlert(alert *node, row rowFunc) {
	row(calls.AlertLabel, alertInBrief(alert))
	for _, info := range alert.all("info") {
		row(calls.AlertDetailLabel, info.child("description").text())
		row("Instruction", info.child("instruction").text())
		row("Severity", info.texts(", ", "severity", "urgency", "certainty"))
		row("Category", info.texts(", ", "category", "responseType"))
		for _, parameter := range info.all("parameter", "eventCode") {
			row(cmp.Or(parameter.child("valueName").text(), "Value"), parameter.child("value").text())
		}
		row("Sent by", info.texts(", ", "senderName", "contact"))
		row("More at", info.child("web").text())
		for _, resource := range info.all("resource") {
			row("Attached, and not opened", resource.texts(", ", "resourceDesc", "uri"))
		}
		for _, area := range info.all("area") { // the location comes by Geolocation
			row("Area concerned", area.texts(", ", "areaDesc", "circle", "polygon"))
		}
	}
	row("Note", alert.child("note").text())
	row("Sender", alert.texts(", ", "sender", "source"))
	row("Sent at", alert.child("sent").text())
	row("Sender's incident", alert.child("incidents").text())
}
