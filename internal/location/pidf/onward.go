package pidf

import (
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Locations picks the PIDF-LO parts of a body, in the order that Read takes them.
func Locations(parts []Part, geolocation []string) []Part {
	var r reader
	locations := slices.DeleteFunc(slices.Clone(parts), func(part Part) bool { return mediaType(part) != locationType })
	return r.limit(r.inHeaderOrder(locations, geolocation))
}

// Onward gives what tells the next center where a caller is. came are the Locations that the call brought, if they were kept.
//
// Whatever stands as a location there is taken for the caller's. So a tower's address, what the caller
// has said and what a call taker has marked as wrong go only as comments, which say what they are.
func Onward(call *calls.Call, came []Part) (locations, blocks []Part) {
	var own place
	address, doubt := addressOnFile(call)
	comments := []string{reportedComment(call), doubt, call.Data.Crash}
	if slices.ContainsFunc(call.ALIReports, func(r calls.ALIReport) bool { return r.Kind == "address" }) {
		street, community := call.Street()
		comments = append(comments, join(": ", "The call taker marked the network's location as wrong, so it is not sent as one", join(", ", street, community)))
		return nil, writeComments(comments)
	}
	// Not a default location, which another center might show, nor one that a location server has outdated.
	if !call.Data.Locates() || call.LocationWasFetched() {
		came = nil
	}
	switch sent := call.Data; {
	case sent.Address() == "" && address.Address() != "":
		own.civic = address
	case came == nil:
		own.civic = sent.Civic
	}
	if fix := call.Location(); fix != nil && (fix != call.Data.Location || came == nil) && (fix == call.Data.Location || hasOwnRecord(call)) {
		own.fix, own.tower, own.at = fix, call.LocatesTower(), call.LocatedAt()
		comments = append(comments, own.altitudeComment(), call.AgeWarning())
	}
	if came == nil && call.Data.Locates() {
		comments = append(comments, call.Data.Faults...)
		for _, row := range call.Data.Rows {
			if row.Source == addressSource {
				comments = append(comments, row.Label+": "+row.Value)
			}
		}
	}
	return append(own.write(), came...), writeComments(append(comments, recordComment(call)))
}

// hasOwnRecord is false for the record of a made-up number, which describes an end office.
func hasOwnRecord(call *calls.Call) bool {
	return call.ALI.Status == calls.ALIFound && (call.Status == calls.ANIOK || call.Pseudo != "")
}

// dispatchable are the wireless classes of service whose street address is the caller's.
var dispatchable = []string{"WCVC", "WDL1", "WDL2", "VMBL"}

// addressOnFile is ALI's address if that may be the caller's, and any doubt about it in words.
func addressOnFile(call *calls.Call) (address calls.Civic, doubt string) {
	record := call.ALI
	address = calls.Civic{
		HouseNumber: record.HouseNumber, Street: record.Street, Location: record.Location, Name: record.Name,
		Community: record.Community, State: record.State,
	}
	switch {
	case !hasOwnRecord(call), address.Address() == "":
		return calls.Civic{}, ""
	case record.HasTowerAddress():
		return calls.Civic{}, "The cell tower, not the caller, is at " + wholeAddress(address)
	case record.IsWireless() && !slices.Contains(dispatchable, record.Class):
		return calls.Civic{}, "The caller may be anywhere. ALI gives the address " + wholeAddress(address)
	case call.Data.Address() != "" && !strings.EqualFold(call.Data.Address(), address.Address()):
		return address, "Verify the location. ALI gives another address: " + wholeAddress(address)
	case record.VerifyLocation:
		return address, "Verify the location: the caller may not be at the address on file"
	}
	return address, ""
}

func reportedComment(call *calls.Call) string {
	if call.Reported == nil {
		return ""
	}
	words, coordinates := call.Reported.InWords(), call.Reported.Coordinates()
	if coordinates != "" && coordinates != words {
		words += " (" + coordinates + ")"
	}
	return "The caller says that help is needed at: " + words
}

func recordComment(call *calls.Call) string {
	if !hasOwnRecord(call) {
		return ""
	}
	record := call.ALI
	labeled := func(label, value string) string {
		if value == "" {
			return ""
		}
		return label + " " + value
	}
	return labeled("ALI record:", join(", ", record.ClassInWords(), record.Name, labeled("callback", calls.FormatNumber(record.Callback)),
		labeled("ESN", record.ESN), labeled("company", record.Company), record.CategoryInWords()))
}
