package views

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center"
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
		{"locate", "Ctrl+P", "Set the location by the caller's word"},
		{"locate-on-map", "Ctrl+Shift+L", "Set it by a click on the map"},
		{"map-window", "Ctrl+Shift+M", "Open the map in its own window"},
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
	{render: placeActions},
	{render: locationHistory, also: callSurroundings, unhurried: true},
	{render: handAnswerPanel, inputs: func(v Console) any { return v.Locator.LastByHand(v.Desk.User) }},
}

func (v Console) onEmergency() bool { return v.Call != nil && v.Call.Kind == calls.Emergency }

func (v Console) canRebid() bool { return v.onEmergency() && v.Floor.Rules().HasALI && !v.monitoring() }

func (v Console) canForward() bool { return v.Call != nil && v.Call.HasRecord() && !v.monitoring() }

func (v Console) canAskByHand() bool {
	allowed := v.Settings.ALI.Get()
	return allowed.AllowManual || allowed.AllowTest
}

// knownAlerts are what this center itself knows of the caller, and has done about the record.
func (v Console) knownAlerts() (alerts []Alert) {
	for _, advisory := range v.Settings.AdvisoriesFor(v.Call) {
		alerts = append(alerts, Alert{"info", "Advisory: " + advisory.Text})
	}
	for _, forward := range v.Call.Forwards {
		tone := map[calls.ForwardState]string{calls.ForwardSending: "plain", calls.ForwardFailed: "bad"}[forward.State]
		alerts = append(alerts, Alert{cmp.Or(tone, "good"), forward.InWords() + " " + timeOfDay(forward.At)})
	}
	if reports := v.Call.ReportsBy(v.Desk.Position); len(reports) > 0 {
		last := reports[len(reports)-1]
		alerts = append(alerts, Alert{"good", "Reported: " + last.Kind.InWords() + when(last.Note != "", ", with a note")})
	}
	return alerts
}

// surroundings are the cross streets, and the calls that came before from this phone and this address.
func (v Console) surroundings() string {
	streets, byNumber, byAddress := v.Settings.County().Between(v.Call), v.Locator.EarlierCalls(v.Call), v.Locator.EarlierAtAddress(v.Call)
	if slices.EqualFunc(byNumber, byAddress, func(a, b center.EarlierCall) bool { return a.ID == b.ID }) {
		return dotted(streets, countEarlier(byNumber, "from this number and address"))
	}
	return dotted(streets, countEarlier(byNumber, "from this number"), countEarlier(byAddress, "at this address"))
}

func countEarlier(earlier []center.EarlierCall, whence string) string {
	if len(earlier) == 0 {
		return ""
	}
	count := cmp.Or(when(len(earlier) == 1, "1 earlier call"), fmt.Sprint(len(earlier), when(len(earlier) == center.MaxEarlier, " or more"), " earlier calls"))
	return count + " " + whence + ", last " + recently(earlier[0].At, time.Now())
}

// recently words a moment, with its day unless that is today.
func recently(at, now time.Time) string {
	switch day := func(t time.Time) string { return t.Local().Format("Jan 2 ") }; day(at) {
	case day(now):
		return timeOfDay(at)
	case day(now.AddDate(0, 0, -1)):
		return "yesterday " + timeOfDay(at)
	default:
		return day(at) + timeOfDay(at)
	}
}

func earlierDetail(call center.EarlierCall) string {
	return dotted(cmp.Or(when(call.Abandoned, "Not answered"), "Position "+call.Position.String()), when(call.TTY, "TTY"), call.Type.InWords(), calls.FormatNumber(call.Number), readable(call.Address))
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
func FormatUsers(c *center.Center, format string) (users []string) {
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
		add(center.CADLink(port.Name), port.Format)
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
func recordFacts(record calls.ALI, units calls.Units) []Fact {
	position := ""
	if fix := record.Fix(); fix != nil {
		position = fixInWords(fix, units)
	}
	return slices.DeleteFunc([]Fact{
		{"Phone number", calls.FormatNumber(record.Number)}, {"Class of service", record.ClassInWords()}, {"Name", record.Name},
		{cmp.Or(when(record.HasTowerAddress(), "Tower"), "Address"), record.Address()}, {"Unit or floor", record.Location},
		{"Town", joined(", ", record.Community, record.State)}, {"ESN", record.ESN}, {"Position", position},
		{"Altitude", measure("%s", record.AltitudeM, units.Height)}, {"Callback", calls.FormatNumber(record.Callback)},
		{"Company", record.Company}, {"Agencies", dotted(record.Police, record.Fire, record.EMS)},
	}, func(fact Fact) bool { return fact.Value == "" })
}
