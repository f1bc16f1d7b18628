package views

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/web/ui"
)

// networkAlerts are what a call taker should know at once from the call's signaling, or from an alert.
func networkAlerts(call *calls.Call) []Alert {
	said := call.Network
	return slices.DeleteFunc([]Alert{
		{"bad", call.Data.Latest(calls.AlertLabel)},
		{"warn", call.Data.Latest(calls.AlertDetailLabel)},
		{"info", ui.When(call.Medium == calls.DataCall, "A machine sent this. There is nobody to talk to.")},
		{"warn", ui.When(said.Languages != "" && !strings.HasPrefix(languagesOf(call), "English"), "Caller's language: "+languagesOf(call))},
		{"info", ui.When(said.VideoDeclined, "The caller offered video, which this center cannot take.")},
		{"warn", ui.When(failedVerification(said), "The network could not verify the caller's number. Confirm it.")},
		vehicleAlert(call),
	}, func(alert Alert) bool { return alert.Text == "" })
}

func vehicleAlert(call *calls.Call) Alert {
	switch vehicle := call.Network.Vehicle; {
	case vehicle.Fault != "":
		return Alert{"warn", "The vehicle sent no new data: " + vehicle.Fault + "."}
	case !vehicle.AnsweredAt.IsZero():
		return Alert{"good", "The vehicle sent its data again " + ui.TimeOfDay(vehicle.AnsweredAt)}
	case !vehicle.AskedAt.IsZero():
		return Alert{"plain", "The vehicle was asked " + ui.TimeOfDay(vehicle.AskedAt) + ", and has not answered."}
	}
	return Alert{"plain", ui.When(call.CanAskVehicle(), "Rebid asks the vehicle for its data again.")}
}

func networkFacts(call *calls.Call) []ui.Fact {
	said := call.Network
	return []ui.Fact{
		{Label: "Language", Value: languagesOf(call)}, {Label: "Number check", Value: verificationOf(said)},
		{Label: "Call identifier", Value: said.CallIdentifier}, {Label: "Incident identifier", Value: said.IncidentIdentifier},
	}
}

// languagesOf names each language, or gives its tag if it has no name here.
func languagesOf(call *calls.Call) string {
	var names []string
	for text := range strings.FieldsSeq(call.Network.Languages) {
		name := text
		if tag, err := language.Parse(text); err == nil {
			if base, sure := tag.Base(); sure == language.Exact {
				name = cmp.Or(display.English.Languages().Name(base), text)
			}
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

func failedVerification(said calls.Network) bool {
	return strings.HasPrefix(strings.ToLower(said.Verstat), "tn-validation-failed")
}

func verificationOf(said calls.Network) string {
	words := said.Verstat
	switch status := strings.ToLower(said.Verstat); {
	case failedVerification(said):
		words = "Failed"
	case strings.HasPrefix(status, "tn-validation-passed"):
		words = "Passed"
	case status == "no-tn-validation":
		words = "Not checked"
	}
	grades := map[string]string{"A": "the carrier vouches for the number", "B": "the carrier knows the customer, not the number", "C": "the carrier knows neither customer nor number"}
	return ui.Dotted(words, ui.When(said.Attestation != "", "grade "+said.Attestation+": "+grades[said.Attestation]), ui.When(words != said.Verstat, said.Verstat))
}
