package views

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
)

// Alert is something that a call taker must notice. Its tone is bad, warn or info.
type Alert struct{ Tone, Text string }

// longAddress is the length past which an address is set smaller, so that the warnings under it stay in sight.
const longAddress = 60

// Fact is a labeled value.
type Fact struct{ Label, Value string }

// Whereabouts is what is known of where a caller is, ready to show.
type Whereabouts struct {
	Headline    string
	Known       bool // the headline is a place, not the reason there is none
	Coordinates bool // the headline is the caller's position, with no street
	Place       string
	Person      string
}

func whereabouts(call *calls.Call) Whereabouts {
	record := call.ALI
	where := Whereabouts{
		Headline: Address(call),
		Place:    dotted(readable(record.Location), joined(", ", readable(record.Community), record.State)),
		Person:   dotted(cmp.Or(readable(record.Name), call.Data.Civic.Name, call.CallerName), record.ClassInWords()),
	}
	switch fix := call.Location(); {
	case call.Data.Address() != "":
		where.Place = call.Data.Place()
	case record.HasTowerAddress() && fix != nil && !call.LocatesTower():
		// The coordinates are the caller's, and the street is not.
		where.Place = dotted(when(where.Headline != "", "Tower: "+where.Headline), where.Place)
		where.Headline, where.Coordinates = fix.Coordinates(), true
	case where.Headline != "" && record.HasTowerAddress():
		where.Headline = "Tower: " + where.Headline
	case where.Headline == "" && fix != nil:
		where.Headline, where.Place = when(call.LocatesTower(), "Tower: ")+fix.Coordinates(), cmp.Or(call.Data.Place(), where.Place)
		where.Coordinates = !call.LocatesTower()
	case where.Headline == "":
		where.Place = cmp.Or(call.Data.Place(), where.Place)
	}
	if where.Known = where.Headline != ""; !where.Known {
		where.Headline = noAddress(call)
	}
	return where
}

func noAddress(call *calls.Call) string {
	switch {
	case call.Kind == calls.AdminLine:
		return "Admin line"
	case call.Kind == calls.Outgoing:
		return "Outgoing call"
	case call.ALI.Status == calls.ALIPending:
		return "Locating…"
	case call.Live():
		return "No address: ask the caller"
	}
	return "No address"
}

func fixInWords(fix *calls.Location, units calls.Units) string {
	return fix.Coordinates() + measure(" ± %s", fix.UncertaintyM, units.Distance)
}

// needsNoRecord reports a call that ALI has nothing on, but that brought the caller's location itself.
func needsNoRecord(call *calls.Call) bool {
	brought := call.Data.Address() != "" || call.Data.Location != nil && !call.LocatesTower()
	return brought && call.ALI.Status != calls.ALIFound && call.ALI.Status != calls.ALIPending
}

func aniTrouble(call *calls.Call) string {
	switch call.Status {
	case calls.ANIFailed:
		return "ANI FAILED"
	case calls.ANIESCO:
		return "ANI FAILED · end office " + call.Number[max(0, len(call.Number)-3):]
	case calls.ANIAnonymous:
		return "ANONYMOUS"
	}
	return ""
}

// locationAlerts say how far the address can be trusted, and who is on the line.
func locationAlerts(call *calls.Call) []Alert {
	record, sent := call.ALI, call.Data.Address()
	var alerts []Alert
	add := func(tone, text string) {
		if text != "" {
			alerts = append(alerts, Alert{tone, text})
		}
	}
	add("warn", record.CategoryInWords())
	switch located := call.Location() != nil && !call.LocatesTower(); {
	case record.HasTowerAddress() && sent == "" && !located:
		add("warn", "This is the cell tower's address, not the caller's. Ask where they are.")
	case len(call.Fixes) > 0 && (record.IsTower() || record.Fix() == nil):
		add("warn", "The latest record has no position of the caller's, so this is an earlier one. Verify location.")
	case record.VerifyLocation:
		add("warn", "Verify location")
	}
	add("warn", when(sent != "" && record.Address() != "" && !record.HasTowerAddress() && !strings.EqualFold(sent, record.Address()), "ALI gives another address. Verify location."))
	add("warn", when(!needsNoRecord(call), record.Trouble()))
	add("warn", when(call.RebidFault != "", "The rebid failed, so this is the earlier record. "+call.RebidFault))
	add("info", when(call.Returns != "" && (record.Status == calls.ALIFound || !call.Data.IsZero()), "This location is from the earlier call."))
	add("warn", call.Fault)
	for _, fault := range call.Data.Faults {
		add("warn", fault)
	}
	return alerts
}

func facts(call *calls.Call, units calls.Units) []Fact {
	var rows []Fact
	add := func(label, value string) {
		if value != "" {
			rows = append(rows, Fact{label, value})
		}
	}
	if number, whyNot := call.CallbackNumber(); call.Kind != calls.Outgoing {
		add("Callback", cmp.Or(calls.FormatNumber(number), "Not dialable: "+whyNot))
	}
	add("Routing number", calls.FormatNumber(call.Pseudo))
	add("ANI", when(call.Status == calls.ANIOK && call.Number != call.Pseudo && calls.FormatNumber(call.Number) != Number(call), calls.FormatNumber(call.Number)))
	add("Address source", when(call.Data.Address() != "", "Sent with the call"))
	if fix := call.Location(); fix != nil {
		add(cmp.Or(when(call.LocatesTower(), "Tower position"), "Position"), fixInWords(fix, units))
		add("Confidence", when(fix.Source == calls.SourceALI, measure("%s", fix.Confidence, percent)))
		add("Fix", when(fix.Source == calls.SourcePIDF, dotted("Sent with the call", fix.Method, strings.ReplaceAll(fix.Shape, "_", " "), measure("%s sure", fix.Confidence, percent))))
		add("Altitude", measure("%s above the ellipsoid", fix.AltitudeM, units.Height)+measure(" ± %s", fix.AltitudeUncertaintyM, units.Height))
	}
	if record := call.ALI; !call.ALIAt.IsZero() && record.Status != calls.ALIPending {
		add("ALI", dotted(when(needsNoRecord(call), record.Trouble()), "at "+Clock(call.ALIAt), when(record.Link != "", "link "+record.Link), when(record.ESN != "", "ESN "+record.ESN), when(call.Rebidding, "asking again…")))
	}
	for _, row := range call.Data.Rows {
		add(row.Label, row.Value+" ("+row.Source+")")
	}
	return rows
}

// measure words a value that may be unknown.
func measure(format string, value *float64, inWords func(float64) string) string {
	if value == nil {
		return ""
	}
	return fmt.Sprintf(format, inWords(*value))
}

func percent(value float64) string { return fmt.Sprintf("%.0f %%", value) }

// furtherFacts leaves out what the console's headlines have said already.
func (v Console) furtherFacts() []Fact {
	headline := whereabouts(v.Call).Coordinates
	return slices.DeleteFunc(facts(v.Call, v.units()), func(fact Fact) bool {
		return fact == Fact{"Callback", Number(v.Call)} || fact.Label == "Position" && headline
	})
}

// toCopy is the address, number and coordinates, a line each, to paste into CAD.
func (v Console) toCopy() string {
	call := v.Call
	if call == nil {
		return ""
	}
	said, position, where := "", "", whereabouts(call)
	if call.Reported != nil {
		said = "Caller says: " + call.Reported.InWords() + when(call.Reported.Placed(), " ("+call.Reported.Coordinates()+")")
	}
	if fix := call.Location(); fix != nil {
		position = when(call.LocatesTower(), "Tower: ") + fixInWords(fix, v.units())
	}
	address := when(where.Known && !where.Coordinates, joined(", ", where.Headline, strings.ReplaceAll(where.Place, " · ", ", ")))
	number, whyNot := call.CallbackNumber()
	return joined("\n", said, address, cmp.Or(calls.FormatNumber(number), "No callback number: "+whyNot), position)
}

// gridText is the record as received. The style sheet gives it at least 16 lines of 32 characters.
func gridText(record calls.ALI) string { return strings.Join(ali.Grid(record.Raw), "\n") }
