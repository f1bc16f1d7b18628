package views

import (
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/dispatch"
	"github.com/answerpoint/answerpoint/internal/location"
	"github.com/answerpoint/answerpoint/internal/settings"
)

// ALISetup is what the configuration file and the admins have said about ALI.
type ALISetup struct {
	Saved     settings.ALI
	Databases []config.ALI
	CAD       []config.CAD
	Forwards  []config.Forward
}

// ALIState is how the databases stand now.
type ALIState struct {
	Floor      *calls.Floor
	Databases  []location.ALIDatabase
	LastByHand *location.HandRequest // the viewer's
}

// FormatForm is the state of the format editor.
type FormatForm struct {
	Editing, Name, Sample string
	Marks                 string // JSON
	UseFor                []string
}

// HasFormat reports whether a format is among those named.
func HasFormat(names []string, format string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, format) })
}

// FormatUsers names what would be left without a format if it went, now or at the next start.
func (setup ALISetup) FormatUsers(format string) (users []string) {
	add := func(user string, formats ...string) {
		if HasFormat(formats, format) {
			users = append(users, user)
		}
	}
	for _, database := range setup.Databases {
		add("database "+database.Name, setup.Saved.InUse(database.Name, database.FormatNames())...)
		if setup.Saved.Chosen[database.Name] != "" {
			add("the configuration file", database.FormatNames()...)
		}
	}
	for _, port := range setup.CAD {
		add(dispatch.CADLink(port.Name), port.Format)
	}
	for _, forward := range setup.Forwards {
		add(forward.Name, forward.Format)
	}
	return users
}

// markable are the fields of a record, in words and by name.
var markable = []struct{ Label, Value string }{
	{"Phone number", "number"}, {"Class of service", "class"}, {"Name", "name"}, {"House number", "house_number"},
	{"House suffix", "house_suffix"}, {"Direction", "direction"}, {"Street", "street"}, {"Unit or floor", "location"},
	{"Town", "community"}, {"State", "state"}, {"ESN", "esn"}, {"Callback", "callback"}, {"Pilot number", "pilot"},
	{"Latitude", "lat"}, {"Longitude", "lon"}, {"Uncertainty", "uncertainty_m"}, {"Confidence", "confidence"},
	{"Altitude", "altitude_m"}, {"Altitude uncertainty", "altitude_uncertainty_m"}, {"Company", "company"},
	{"Police", "police"}, {"Fire", "fire"}, {"EMS", "ems"},
}
