package views

import (
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/web/ui"
)

// sentAlerts qualify what the network said of a call.
func sentAlerts(call *calls.Call) []Alert {
	alerts := []Alert{{"bad", call.Data.Crash}, {"warn", call.AgeWarning()}}
	alerts = append(alerts, networkAlerts(call)...)
	for _, fault := range call.Data.Faults {
		alerts = append(alerts, Alert{"warn", fault})
	}
	return slices.DeleteFunc(alerts, func(alert Alert) bool { return alert.Text == "" })
}

// sentFacts are what the network said beyond the address and the position.
func sentFacts(call *calls.Call, units calls.Units) []ui.Fact {
	civic := call.Data.Civic
	var rows []ui.Fact
	if fix := call.Location(); fix != nil {
		rows = append(rows, ui.Fact{Label: "Moving", Value: fix.Motion(units)})
	}
	for _, source := range call.Sources {
		if source.Purpose == calls.PurposeLocation && !source.HeardAt.IsZero() && !source.Refused {
			rows = append(rows, ui.Fact{Label: "Location server", Value: ui.Dotted("at "+ui.Clock(source.HeardAt), ui.When(source.Pending, "asking again…"))})
		}
	}
	rows = append(rows,
		ui.Fact{Label: "County", Value: ui.When(civic.Community != "", civic.County)}, // or else it stands in the town's place
		ui.Fact{Label: "Country", Value: civic.Country}, ui.Fact{Label: "Company", Value: call.ALI.Company})
	for _, row := range call.Data.Rows {
		rows = append(rows, rowFact(row, call.Location()))
	}
	return slices.DeleteFunc(append(rows, networkFacts(call)...), func(row ui.Fact) bool { return row.Value == "" })
}

// rowFact leaves out what the position's own facts say, and a source that is plain to see.
func rowFact(row calls.DataRow, fix *calls.Location) ui.Fact {
	switch {
	case fix != nil && row.Label == calls.LocatedByLabel && row.Value == fix.Method:
		return ui.Fact{}
	case fix != nil && row.Label == calls.LocatedAtLabel && row.Value == fix.MeasuredAt.Format(time.RFC3339):
		return ui.Fact{Label: "Measured", Value: ui.Stamp(fix.MeasuredAt)}
	case row.Source == calls.CrashSource:
		return ui.Fact{Label: row.Label, Value: row.Value}
	}
	return ui.Fact{Label: row.Label, Value: row.Value + " (" + row.Source + ")"}
}
