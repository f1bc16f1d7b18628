package views

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/centre"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/settings"
)

// The limits that the forms state and the server keeps.
const (
	MaxAdvisoryText      = 300
	MaxAdvisoryPlace     = 80
	MaxALIErrorsExported = 20_000
)

var locationKeys = func() []Key {
	list := []Key{
		{"rebid", "F9", "Ask ALI again"},
		{"print", "Shift+F9", "Print ALI and text"},
		{"location", "Ctrl+I", "More: earlier calls and positions"},
		{"ali-error", "Ctrl+E", "Report an ALI error"},
		{"misroute", "Ctrl+U", "Report a misrouted call"},
		{"ali-request", "Ctrl+B", "Ask ALI by hand"},
		{forwardKey(0), "Ctrl+O", "Send ALI on to place 1"},
	}
	for index := 1; index < config.MaxForwards; index++ {
		list = append(list, Key{forwardKey(index), fmt.Sprint("Ctrl+Shift+", index+1), fmt.Sprint("Send ALI on to place ", index+1)})
	}
	return list
}()

func forwardKey(index int) string { return fmt.Sprint("send-ali-", index+1) }

var locationPanels = []panel{
	{render: locationActions},
	{render: locationHistory, inputs: func(v Console) any { return v.Call }},
	{render: handAnswerPanel, inputs: func(v Console) any { return v.Locator.LastByHand(v.Desk.User) }},
}

func (v Console) onEmergency() bool { return v.Call != nil && v.Call.Kind == calls.Emergency }

func (v Console) canRebid() bool { return v.onEmergency() && v.Floor.Rules().HasALI && !v.monitoring() }

func (v Console) canForward() bool { return v.Call != nil && v.Call.HasRecord() && !v.monitoring() }

func (v Console) canAskByHand() bool {
	allowed := v.Settings.ALI.Get()
	return allowed.AllowManual || allowed.AllowTest
}

// knownAlerts are what this centre itself knows of the caller, and has done about the record.
func (v Console) knownAlerts() (alerts []Alert) {
	for _, advisory := range v.Settings.AdvisoriesFor(v.Call) {
		alerts = append(alerts, Alert{"info", "Advisory: " + advisory.Text})
	}
	if earlier := v.Locator.EarlierCalls(v.Call); len(earlier) > 0 {
		count := cmp.Or(when(len(earlier) == 1, "1 earlier call"), fmt.Sprint(len(earlier), when(len(earlier) == centre.MaxEarlier, " or more"), " earlier calls"))
		alerts = append(alerts, Alert{"plain", count + " from this number, last " + recently(earlier[0].At, time.Now())})
	}
	for _, forward := range v.Call.Forwards {
		tone := map[calls.ForwardState]string{calls.ForwardSending: "plain", calls.ForwardFailed: "bad"}[forward.State]
		alerts = append(alerts, Alert{cmp.Or(tone, "good"), forward.InWords() + " · " + Clock(forward.At)})
	}
	if reports := v.Call.ReportsBy(v.Desk.Position); len(reports) > 0 {
		last := reports[len(reports)-1]
		alerts = append(alerts, Alert{"good", "Reported: " + last.Kind.InWords() + when(last.Note != "", ", with a note")})
	}
	return alerts
}

// recently words a moment of the last 24 hours.
func recently(at, now time.Time) string {
	return when(at.Local().Day() != now.Local().Day(), "yesterday ") + "at " + at.Local().Format("15:04")
}

func earlierDetail(call centre.EarlierCall) string {
	return dotted(cmp.Or(when(call.Abandoned, "Not answered"), "Position "+call.Position.String()), when(call.TTY, "TTY"), readable(call.Address))
}

// AdvisorySubject is the place or the phone that an advisory is about.
func AdvisorySubject(advisory settings.Advisory) string {
	return cmp.Or(advisory.Address, calls.FormatNumber(advisory.Number))
}

// FormatForm is the state of the format editor.
type FormatForm struct {
	Editing, Name, Sample string
	Marks                 string // JSON
	UseFor                []string
}

// FormatUsers names what would be left without a format if it went, now or at the next start.
func FormatUsers(c *centre.Centre, format string) (users []string) {
	add := func(user string, formats ...string) {
		if slices.ContainsFunc(formats, func(name string) bool { return strings.EqualFold(name, format) }) {
			users = append(users, user)
		}
	}
	for _, database := range c.Config.ALI {
		if chosen := c.Settings.ALI.Get().Chosen[database.Name]; chosen == "" {
			add("database "+database.Name, database.Format)
		} else {
			add("database "+database.Name, chosen)
			add("the configuration file", database.Format)
		}
	}
	for _, port := range c.Config.CAD {
		add(centre.CADLink(port.Name), port.Format)
	}
	for _, forward := range c.Config.Forwards {
		add(forward.Name, forward.Format)
	}
	return users
}

// markable are the fields of a record, in words and by name.
var markable = []Fact{
	{"Phone number", "number"}, {"Class of service", "class"}, {"Name", "name"}, {"House number", "house_number"},
	{"House suffix", "house_suffix"}, {"Direction", "direction"}, {"Street", "street"}, {"Unit or floor", "location"},
	{"Town", "community"}, {"State", "state"}, {"ESN", "esn"}, {"Callback", "callback"}, {"Pilot number", "pilot"},
	{"Latitude", "lat"}, {"Longitude", "lon"}, {"Uncertainty", "uncertainty_m"}, {"Confidence", "confidence"},
	{"Altitude", "altitude_m"}, {"Altitude uncertainty", "altitude_uncertainty_m"}, {"Company", "company"},
	{"Police", "police"}, {"Fire", "fire"}, {"EMS", "ems"},
}

// recordFacts are the fields of a record that belongs to no call.
func recordFacts(record calls.ALI) []Fact {
	position := ""
	if fix := record.Fix(); fix != nil {
		position = fixInWords(fix)
	}
	return slices.DeleteFunc([]Fact{
		{"Phone number", calls.FormatNumber(record.Number)}, {"Class of service", record.ClassInWords()}, {"Name", record.Name},
		{cmp.Or(when(record.HasTowerAddress(), "Tower"), "Address"), record.Address()}, {"Unit or floor", record.Location},
		{"Town", joined(", ", record.Community, record.State)}, {"ESN", record.ESN}, {"Position", position},
		{"Altitude", measure("%.1f m", record.AltitudeM)}, {"Callback", calls.FormatNumber(record.Callback)},
		{"Company", record.Company}, {"Agencies", dotted(record.Police, record.Fire, record.EMS)},
	}, func(fact Fact) bool { return fact.Value == "" })
}
