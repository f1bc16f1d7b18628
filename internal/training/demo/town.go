package demo

import (
	"fmt"

	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// Millbrook and everyone in it are invented.
const (
	townName         = "Millbrook Regional"
	townESN          = "00217"
	centerNumber     = "8025550100"
	busyNumber       = "8025550198"
	unansweredNumber = "8025550197" // it rings and rings
	nightNumber      = "8025550196"
)

func inTown(s sim.Subscriber) sim.Subscriber {
	s.Community, s.State, s.ESN = "MILLBROOK", "VT", townESN
	s.Police, s.Fire, s.EMS = "MILLBROOK POLICE", "MILLBROOK FIRE 2", "VALLEY RESCUE"
	return s
}

var subscribers = map[string]sim.Subscriber{
	"8025550142": {Class: "RESD", Name: "RIVERA, DANA", HouseNumber: "418", Direction: "N", Street: "ORCHARD HILL RD", Location: "APT 3 REAR"},
	"6035550164": {Class: "BUSN", Name: "RIVERSIDE CARE HOME", HouseNumber: "9", Street: "FERRY LN", Location: "FLR 2"},
	"8025550129": {Class: "RESD", Name: "OKAFOR, LEE", HouseNumber: "22", Street: "MILL ST"},
	"8025550151": {Class: "RESD", Name: "LINDQVIST, SAM", HouseNumber: "75", Street: "QUARRY RD"},
	"8025550133": {Class: "PBXB", Name: "MILLBROOK SCHOOL", HouseNumber: "300", Street: "SCHOOL ST"},
	"8025550190": {Class: "WPH2", Name: "EXAMPLE WIRELESS", HouseNumber: "1200", Street: "ROUTE 12 - NE SECTOR", Callback: "8025550177", Lat: 44.26711, Lon: -72.566386, UncertaintyM: 40},
	"8025550191": {Class: "WPH2", Name: "EXAMPLE WIRELESS", HouseNumber: "1200", Street: "ROUTE 12 - SW SECTOR", Callback: "8025550178", Lat: 44.25611, Lon: -72.581386, UncertaintyM: 25},
	"8025550192": {Class: "WPH1", Name: "EXAMPLE WIRELESS", HouseNumber: "1200", Street: "ROUTE 12 - NW SECTOR", Callback: "8025550175", Lat: 44.27211, Lon: -72.560386, UncertaintyM: 1800},
	"8025550155": {Class: "VOIP", Name: "HALE, JO LIFE DEV-CTR", HouseNumber: "14", Street: "DEPOT ST"},
	"8025550158": {Class: "RESD", Name: "NOVAK, ARI", HouseNumber: "140", Street: "QUARRY RD"},
}

func townAdvisories() []settings.Advisory {
	return []settings.Advisory{
		{ID: "gate", Address: "140 Quarry Road", Community: "Millbrook", Text: "Locked gate, code 4172. The house is 300 m up the drive."},
		{ID: "oxygen", Number: "8025550158", Text: "Ari uses a wheelchair and is on oxygen."},
	}
}

func lookUp(number string) (sim.Subscriber, bool) {
	subscriber, found := subscribers[number]
	return inTown(subscriber), found
}

func townZones() []settings.ESN {
	agencies := [settings.SelectiveKeys]settings.Agency{
		{Name: "Millbrook Police", Number: "8025550181"},
		{Name: "Millbrook Fire 2", Number: "8025550182"},
		{Name: "Valley Rescue", Number: "8025550183"},
		{Name: "Warden", Number: "8025550184"},
	}
	return []settings.ESN{{Number: townESN, Agencies: agencies}, {Agencies: agencies}}
}

func townSpeedDials() []settings.SpeedDial {
	var dials []settings.SpeedDial
	add := func(group string, names ...string) {
		for _, name := range names {
			n := len(dials)
			dials = append(dials, settings.SpeedDial{
				ID: fmt.Sprint("town", n), Name: name, Group: group, Number: fmt.Sprint("80255501", 10+n), Code: fmt.Sprint("*", 20+n),
				NoLocation: name == "Interpreter",
			})
		}
	}
	add("Help", "Poison control", "Interpreter", "Crisis line", "Air ambulance", "Hospital", "State police")
	add("Neighbors", "North PSAP", "South PSAP")
	add("Services", "Power utility", "Gas utility", "Highway dept", "Tow rotation", "Animal control", "Railroad")
	add("For practice", "Always busy", "Never answers")
	dials[len(dials)-2].Number, dials[len(dials)-1].Number = busyNumber, unansweredNumber
	return dials
}

// tandemNumber is where the tandem sends a transfer code, or "" if it has none for it.
func tandemNumber(code string) string {
	for index, agency := range townZones()[0].Agencies {
		if code == fmt.Sprint("*1", index+1) {
			return agency.Number
		}
	}
	for _, dial := range townSpeedDials() {
		if dial.Code == code {
			return dial.Number
		}
	}
	return ""
}
