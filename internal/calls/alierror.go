package calls

import (
	"cmp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"
)

const (
	// MaxReportNote is the most characters in a report's note.
	MaxReportNote     = 500
	maxReportsPerCall = 20
)

// ALIErrorKind is what was wrong with a call's record or routing.
type ALIErrorKind string

// The kinds of error. A report filed with one key is of the first, unless ALI had no record.
const (
	SomeALIError ALIErrorKind = "error"
	NoALIRecord  ALIErrorKind = "no_record"
	Misrouted    ALIErrorKind = "misroute"
)

// ALIErrorKinds lists the kinds in the order they are offered.
func ALIErrorKinds() []ALIErrorKind {
	return []ALIErrorKind{SomeALIError, "address", "name", "number", "agencies", NoALIRecord, Misrouted}
}

// InWords names the kind.
func (k ALIErrorKind) InWords() string {
	return map[ALIErrorKind]string{
		SomeALIError: "ALI error", "address": "Wrong address or position", "name": "Wrong name", "number": "Wrong phone number",
		"agencies": "Wrong ESN or agencies", NoALIRecord: "No record found", Misrouted: "Misrouted call",
	}[k]
}

// ALIReport is what one position has said is wrong.
type ALIReport struct {
	By   Position     `json:"by"`
	Kind ALIErrorKind `json:"kind"`
	Note string       `json:"note"`
}

// ReportALIError files a report for the database's keeper. Only the call need be given.
type ReportALIError struct {
	Call CallID
	Kind ALIErrorKind
	Note string
}

func (r ReportALIError) act(f *Floor, by *Desk, _ time.Time) ([]Event, error) {
	call := f.Calls[r.Call]
	if call == nil {
		return nil, ErrCallEnded
	}
	report := ALIReport{by.Position, cmp.Or(r.Kind, SomeALIError), strings.TrimSpace(r.Note)}
	if r.Kind == "" && call.ALI.Status == ALINotFound {
		report.Kind = NoALIRecord
	}
	// Only a position's own reports count against it, so that a refusal cannot give a monitor away.
	switch own := call.ReportsBy(by.Position); {
	case call.Kind != Emergency:
		return nil, refuse(WrongState, "Only a 9-1-1 call can be reported.")
	case report.Kind.InWords() == "":
		return nil, refuse(BadInput, "There is no such kind of ALI error.")
	case utf8.RuneCountInString(report.Note) > MaxReportNote:
		return nil, refuse(BadInput, "The note is over %d characters.", MaxReportNote)
	case slices.Contains(own, report):
		return nil, nil
	case len(own) >= maxReportsPerCall:
		return nil, refuse(WrongState, "You have filed %d reports on this call already.", maxReportsPerCall)
	}
	return []Event{ALIErrorReported{
		About: About{Call: call.ID, Position: by.Position}, ALIReport: report,
		CalledAt: call.StartedAt, Group: call.Group, Trunk: call.Trunk, ANI: call.ANI, ALI: call.ALI, Sent: call.Data.Civic,
	}}, nil
}

// ReportsBy lists one position's reports. Nobody is shown another's, which may be a monitor's.
func (c *Call) ReportsBy(position Position) []ALIReport {
	return slices.DeleteFunc(slices.Clone(c.ALIReports), func(r ALIReport) bool { return r.By != position })
}

// ALIErrorReported is a report, with the record as it stood then.
type ALIErrorReported struct {
	About
	private
	ALIReport
	CalledAt time.Time `json:"called_at"`
	Group    string    `json:"group"`
	Trunk    int       `json:"trunk"`
	ANI
	ALI  ALI   `json:"ali"`
	Sent Civic `json:"sent,omitzero"` // the address that came with the call
}

func (e ALIErrorReported) apply(f *Floor, _ time.Time) {
	call := f.editCall(e.Call)
	call.ALIReports = append(slices.Clip(call.ALIReports), e.ALIReport)
}
