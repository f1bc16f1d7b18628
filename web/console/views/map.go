package views

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/ui"
)

var mapPanels = []panel{
	{render: mapNotes, also: func(v Console) any { return crowdNote(v.Call, v.scene.clusters()) }, unhurried: true},
	{render: mapSpots, shared: nothing, unhurried: true},
}

// mapScene is what a console's map draws, but for the other calls.
type mapScene struct {
	Ground ui.MapGround `json:"ground"`
	Call   string       `json:"call"`
	Caller *mapCaller   `json:"caller,omitempty"`
	// Reported is the caller's word, which has a marker of its own.
	Reported *ui.LatLon `json:"reported,omitempty"`
}

type mapCaller struct {
	At      ui.LatLon   `json:"at"`
	Basis   gis.Basis   `json:"basis"`
	Radius  *float64    `json:"radius,omitempty"`
	Outline []ui.LatLon `json:"outline,omitempty"`
	Trail   []ui.LatLon `json:"trail,omitempty"` // earlier fixes, oldest first
}

type mapSpot struct {
	At    ui.LatLon `json:"at"`
	Kind  string    `json:"kind"` // crowd, lone or tower
	Label string    `json:"label"`
	Call  string    `json:"call,omitempty"` // of a lone call, which the map that shows it as the caller leaves out
}

// mapState gives the scene, and the same in words.
func (v Console) mapState() (mapScene, []Alert) {
	scene := mapScene{Ground: ui.GroundOf(v.Settings), Call: callID(v.Call)}
	if v.Call == nil {
		return scene, nil
	}
	place := v.Settings.County().Place(v.Call)
	if place.Basis != "" {
		scene.Caller = callerOf(v.Call, place)
	}
	if at, found := gis.ReportedAt(v.Call); found {
		scene.Reported = new(ui.LatLonOf(at))
	}
	notes := append([]Alert{reportedNote(v.Call, place, scene.Ground.Units), placeNote(v.Call, place), crowdNote(v.Call, v.scene.clusters())}, zoneNotes(v.Settings.Zoning(v.Call))...)
	return scene, slices.DeleteFunc(notes, func(note Alert) bool { return note.Text == "" })
}

func callerOf(call *calls.Call, place gis.Place) *mapCaller {
	caller := &mapCaller{At: ui.LatLonOf(place.At), Basis: place.Basis}
	if place.Fix != nil {
		caller.Radius, caller.Outline = place.Fix.UncertaintyM, place.Fix.Outline
	}
	if len(call.Fixes) > 1 {
		for _, fix := range call.Fixes[:len(call.Fixes)-1] {
			caller.Trail = append(caller.Trail, ui.LatLon{fix.Lat, fix.Lon})
		}
	}
	return caller
}

func (v Console) spots() []mapSpot {
	spots := []mapSpot{}
	for _, cluster := range v.scene.clusters() {
		spots = append(spots, spotOf(cluster))
	}
	return spots
}

func spotOf(cluster gis.Cluster) mapSpot {
	number := ui.Number(cluster.Calls[0])
	if _, local, found := strings.Cut(number, ") "); found {
		number = local
	}
	spot := mapSpot{ui.LatLonOf(cluster.At), "lone", number, callID(cluster.Calls[0])}
	if len(cluster.Calls) > 1 {
		spot.Kind, spot.Label, spot.Call = "crowd", fmt.Sprint(len(cluster.Calls), " calls"), ""
	}
	if cluster.Tower {
		spot.Kind, spot.Label = "tower", "Tower: "+spot.Label
	}
	return spot
}

// reportedNote sets the caller's word against where the network puts the call.
func reportedNote(call *calls.Call, place gis.Place, units calls.Units) Alert {
	const agreesM = 50
	at, found := gis.ReportedAt(call)
	switch {
	case call.Reported == nil:
		return Alert{}
	case !found:
		return Alert{"warn", "The caller's word is not on the map"}
	case place.Basis != gis.ByFix && place.Basis != gis.ByAddress:
		return Alert{"plain", "Placed by the caller's word"}
	}
	apart := calls.MoveBetween(calls.Location{Lat: place.At[1], Lon: place.At[0]}, calls.Location{Lat: at[1], Lon: at[0]})
	if apart.Meters <= agreesM {
		return Alert{}
	}
	return Alert{"plain", fmt.Sprintf("The caller's word is %s %s of the phone", units.Distance(apart.Meters), apart.Way)}
}

func placeNote(call *calls.Call, place gis.Place) Alert {
	switch _, reported := gis.ReportedAt(call); {
	case reported && (place.Basis == "" || place.Basis == gis.ByAddress || place.Basis == gis.ByRange):
		return Alert{}
	case reported && place.Basis == gis.ByTower:
		return Alert{"plain", "The antenna is the tower, not the caller"}
	case place.Basis == gis.ByTower:
		return Alert{"warn", "This is the tower, not the caller"}
	case place.Basis == gis.ByAddress:
		return Alert{"plain", "Placed by its address" + ui.When(!call.ALI.IsFixedLine(), ": verify")}
	case place.Basis == gis.ByRange:
		return Alert{"warn", "Estimated from the road's house numbers"}
	case place.Basis == gis.ByFix, call.Kind != calls.Emergency:
		return Alert{}
	case place.WhyNot != "":
		return Alert{"warn", "Not on the map: " + place.WhyNot}
	}
	return Alert{"plain", "This call is not on the map"}
}

// crowdNote tells whether a call is one more about a known incident, or something else.
func crowdNote(call *calls.Call, clusters []gis.Cluster) Alert {
	const surge = 3
	own, largest := 0, 0
	for _, cluster := range clusters {
		if cluster.Tower {
			continue
		}
		if largest = max(largest, len(cluster.Calls)); slices.Contains(cluster.Calls, call) {
			own = len(cluster.Calls)
		}
	}
	switch {
	case own > 1:
		return Alert{"plain", fmt.Sprintf("One of %d calls from here", own)}
	case own == 1 && largest >= surge:
		return Alert{"warn", fmt.Sprintf("Away from the group of %d calls", largest)}
	}
	return Alert{}
}

func zoneNotes(zoning settings.Zoning) []Alert {
	var zone string
	if zoning.Zone != nil {
		zone = zoning.Zone.Name
	}
	var agencies []string
	for index, area := range zoning.Services {
		if area != nil {
			agencies = append(agencies, area.Name)
		} else if agency := zoning.Agencies[index]; agency != nil {
			agencies = append(agencies, agency.Name)
		}
	}
	return []Alert{
		{"warn", ui.When(zoning.Crosses, "Near a boundary: may be "+cmp.Or(ui.When(len(zoning.Near) > 0, "in "+strings.Join(zoning.Near, " or ")), "outside the zone"))},
		{"warn", ui.When(len(zoning.Unreachable) > 0, "No transfer number for "+strings.Join(zoning.Unreachable, ", "))},
		{"plain", ui.Joined(": ", zone, ui.Joined(", ", agencies...))},
	}
}

// selectiveNote says what the selective keys go by, when the map has a say or disagrees.
func (v Console) selectiveNote() Alert {
	zoning := v.Settings.Zoning(v.Call)
	if v.Call != nil && v.Call.Reported != nil {
		return v.reportedKeysNote(zoning)
	}
	if !zoning.Steers() && !zoning.Crosses && len(zoning.Unreachable) == 0 {
		return Alert{}
	}
	switch tandem := v.Call.Live() && v.Floor.TransferMethod(v.Call) == calls.ByHookflash; {
	case tandem && zoning.Zone != nil && settings.SameESN(zoning.Zone.ESN, v.Call.ALI.ESN):
		return Alert{"warn", ui.When(zoning.Crosses, "Near a boundary")}
	case tandem || !zoning.Steers():
		return Alert{"warn", "By ESN, not the map"}
	case zoning.Crosses:
		return Alert{"warn", "By map · near a boundary"}
	case len(zoning.Unreachable) > 0:
		return Alert{"warn", "Partly by map"}
	}
	return Alert{"plain", "By map"}
}

// reportedKeysNote never lets a call taker think that the keys follow the caller's word when they do not.
func (v Console) reportedKeysNote(zoning settings.Zoning) Alert {
	tandem := v.Call.Live() && v.Floor.TransferMethod(v.Call) == calls.ByHookflash
	switch placed := v.Call.Reported.Placed(); {
	case placed && tandem && zoning.Zone != nil && settings.SameESN(zoning.Zone.ESN, v.Call.ALI.ESN):
		return Alert{}
	case tandem || !zoning.Steers():
		return Alert{"warn", "By ESN, not the caller's word"}
	case !placed:
		return Alert{"warn", "By map, not the caller's word"}
	case len(zoning.Unreachable) > 0 || zoning.Crosses:
		return Alert{"warn", "Partly by the caller's word"}
	}
	return Alert{"plain", "By the caller's word"}
}
