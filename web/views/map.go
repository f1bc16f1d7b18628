package views

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/internal/settings"
)

var (
	mapKeys = []Key{
		{"map-size", "Ctrl+M", "Enlarge or shrink the map"},
		{"map-all", "Ctrl+G", "Map all calls, or only this one"},
	}
	mapPanels = []panel{
		{render: mapNotes, also: func(v Console) any { return crowdNote(v.Call, v.scene.clusters()) }, unhurried: true},
		{render: mapSpots, shared: nothing, unhurried: true},
	}
)

// latLon is a position in Leaflet's order.
type latLon = [2]float64

func latLonOf(p gis.Point) latLon { return latLon{p[1], p[0]} }

// mapGround tells the browser what lies under the calls.
type mapGround struct {
	Revision int         `json:"revision"`
	Extent   []latLon    `json:"extent,omitempty"`
	Tiles    int64       `json:"tiles,omitempty"` // the version of the tile server's setting, if there is a server
	Credit   string      `json:"credit,omitempty"`
	Units    calls.Units `json:"units"`
}

func groundOf(s *settings.Settings) mapGround {
	county := s.County()
	ground := mapGround{Revision: county.Revision, Units: s.Units.Get()}
	if extent, found := county.Extent(); found {
		ground.Extent = []latLon{latLonOf(extent.Min), latLonOf(extent.Max)}
	}
	if server, version := s.MapTiles.Versioned(); server.Address != "" {
		ground.Tiles, ground.Credit = version, server.Credit
	}
	return ground
}

// mapScene is what a console's map draws, but for the other calls.
type mapScene struct {
	Ground mapGround  `json:"ground"`
	Call   string     `json:"call"`
	Caller *mapCaller `json:"caller,omitempty"`
	// Reported is the caller's word, which has a marker of its own.
	Reported *latLon `json:"reported,omitempty"`
}

type mapCaller struct {
	At      latLon    `json:"at"`
	Basis   gis.Basis `json:"basis"`
	Radius  *float64  `json:"radius,omitempty"`
	Outline []latLon  `json:"outline,omitempty"`
	Trail   []latLon  `json:"trail,omitempty"` // earlier fixes, oldest first
}

type mapSpot struct {
	At    latLon `json:"at"`
	Kind  string `json:"kind"` // crowd, lone or tower
	Label string `json:"label"`
	Call  string `json:"call,omitempty"` // of a lone call, which the map that shows it as the caller leaves out
}

func asJSON(value any) string {
	data, _ := json.Marshal(value) // plain data
	return string(data)
}

// mapState gives the scene, and the same in words.
func (v Console) mapState() (mapScene, []Alert) {
	scene := mapScene{Ground: groundOf(v.Settings), Call: callID(v.Call)}
	if v.Call == nil {
		return scene, nil
	}
	place := v.Settings.County().Place(v.Call)
	if place.Basis != "" {
		scene.Caller = callerOf(v.Call, place)
	}
	if at, found := gis.ReportedAt(v.Call); found {
		scene.Reported = new(latLonOf(at))
	}
	notes := append([]Alert{reportedNote(v.Call, place, scene.Ground.Units), placeNote(v.Call, place), crowdNote(v.Call, v.scene.clusters())}, zoneNotes(v.Settings.Zoning(v.Call))...)
	return scene, slices.DeleteFunc(notes, func(note Alert) bool { return note.Text == "" })
}

func callerOf(call *calls.Call, place gis.Place) *mapCaller {
	caller := &mapCaller{At: latLonOf(place.At), Basis: place.Basis}
	if place.Fix != nil {
		caller.Radius, caller.Outline = place.Fix.UncertaintyM, place.Fix.Outline
	}
	if len(call.Fixes) > 1 {
		for _, fix := range call.Fixes[:len(call.Fixes)-1] {
			caller.Trail = append(caller.Trail, latLon{fix.Lat, fix.Lon})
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
	number := Number(cluster.Calls[0])
	if _, local, found := strings.Cut(number, ") "); found {
		number = local
	}
	spot := mapSpot{latLonOf(cluster.At), "lone", number, callID(cluster.Calls[0])}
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
	case reported && (place.Basis == "" || place.Basis == gis.ByAddress):
		return Alert{}
	case reported && place.Basis == gis.ByTower:
		return Alert{"plain", "The mast is the tower, not the caller"}
	case place.Basis == gis.ByTower:
		return Alert{"warn", "This is the tower, not the caller"}
	case place.Basis == gis.ByAddress:
		return Alert{"plain", "Placed by its address" + when(!call.ALI.IsFixedLine(), ": verify")}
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
		{"warn", when(zoning.Crosses, "Near a boundary: may be "+cmp.Or(when(len(zoning.Near) > 0, "in "+strings.Join(zoning.Near, " or ")), "outside the zone"))},
		{"warn", when(len(zoning.Unreachable) > 0, "No transfer number for "+strings.Join(zoning.Unreachable, ", "))},
		{"plain", joined(": ", zone, joined(", ", agencies...))},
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
		return Alert{"warn", when(zoning.Crosses, "Near a boundary")}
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
