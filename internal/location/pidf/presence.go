package pidf

import (
	"cmp"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const locationSource = "Location sent with the call"

func (r *reader) readLocationPart(body []byte) {
	presence, err := parseXML(body)
	if err != nil {
		r.fault("The location sent with the call cannot be read: %v.", err)
		return
	}
	// RFC 5491 rule 8: a device's location comes before a tuple's, and a person's last.
	holders := slices.Concat(presence.all("device"), presence.all("tuple"), presence.all("person"))
	found := false
	for _, holder := range holders {
		for _, geopriv := range holder.find("geopriv") {
			found = r.readGeopriv(geopriv) || found
			r.readProvidedBy(geopriv.child("provided-by"))
			r.row(locationSource, "Located at", holder.child("timestamp").text())
		}
	}
	if !found {
		r.fault("The location sent with the call holds no address or position that can be read.")
	}
}

// readGeopriv reports whether there was anything to read, sound or not.
func (r *reader) readGeopriv(geopriv *node) (found bool) {
	method := geopriv.child("method").text()
	if strings.EqualFold(method, "default") {
		r.fault("The network could not locate the caller and sent a default location, which is not shown. Ask the caller.")
		return true
	}
	isTower := strings.EqualFold(method, "cell")
	for _, info := range geopriv.all("location-info") {
		// Further addresses in one location-info are the same place in other languages.
		if civic := readCivic(first(info.find("civicAddress"))); civic != (calls.Civic{}) {
			r.addCivic(civic, isTower)
			found = true
		}
		if shape := first(info.find(shapeNames...)); shape != nil {
			r.addPosition(r.readPosition(shape, info.child("confidence"), method), isTower)
			found = true
		}
	}
	r.sawTower = r.sawTower || found && isTower
	r.row(locationSource, "Located by", method)
	return found
}

func readCivic(n *node) calls.Civic {
	labeled := func(label, name string) string {
		value := n.child(name).text()
		if value == "" || strings.Contains(value, " ") { // "Apartment 3" brings its own label.
			return value
		}
		return label + " " + value
	}
	// RFC 4119 had the street in A6; RFC 5139 moved it to RD.
	road := cmp.Or(n.child("RD").text(), n.child("A6").text())
	street := join(" ", n.texts(" ", "PRM", "PRD", "STP", "STPS"), road, n.texts(" ", "STS", "POD", "POM"))
	return calls.Civic{
		HouseNumber: shorten(n.texts(" ", "HNP", "HNO", "HNS")),
		Street:      shorten(join(", ", street, n.texts(", ", "RDSEC", "RDBR", "RDSUBBR"))),
		Location: shorten(join(", ", n.child("LMK").text(), labeled("Milepost", "MP"), labeled("Pole", "PN"),
			labeled("Building", "BLD"), labeled("Floor", "FLR"), labeled("Unit", "UNIT"),
			labeled("Room", "ROOM"), labeled("Seat", "SEAT"), n.child("LOC").text())),
		Name:       n.child("NAM").text(),
		Community:  shorten(cmp.Or(n.texts(", ", "A5", "A4", "A3"), n.child("PCN").text())),
		County:     n.child("A2").text(),
		State:      n.child("A1").text(),
		PostalCode: n.child("PC").text(),
		Country:    n.child("country").text(),
	}
}

// addCivic keeps a tower's address out of Civic, which consoles, the map and CAD take for the caller's.
func (r *reader) addCivic(civic calls.Civic, isTower bool) {
	switch whole := wholeAddress(civic); {
	case isTower:
		r.row(locationSource, "Tower's address", whole)
	case r.Civic == calls.Civic{}:
		r.Civic = civic
		r.row(locationSource, "Occupant", civic.Name)
	case !strings.EqualFold(whole, wholeAddress(r.Civic)):
		r.row(locationSource, "Another address", whole)
		r.fault("The call came with more than one address. Verify the location.")
	}
}

func wholeAddress(civic calls.Civic) string { return join(", ", civic.Address(), civic.Place()) }

// readPosition is nil if the shape cannot be used.
func (r *reader) readPosition(shape, confidence *node, method string) *calls.Location {
	location, err := readShape(shape)
	if location == nil {
		r.fault("The position sent with the call cannot be used: %v.", err)
		return nil
	}
	if err != nil {
		r.fault("It is not known how exact the position sent with the call is: %v.", err)
	}
	if percent, err := number(confidence.text()); err == nil && percent > 0 && percent <= 100 {
		location.Confidence = &percent
	}
	location.Source, location.Method = calls.SourcePIDF, method
	return location
}

func (r *reader) addPosition(location *calls.Location, isTower bool) {
	switch {
	case location == nil:
	case isTower:
		r.tower = cmp.Or(r.tower, location)
	case r.Location == nil:
		r.Location = location
	case r.Location.Lat != location.Lat || r.Location.Lon != location.Lon:
		r.row(locationSource, "Another position", location.Coordinates())
	}
}

// settleTower gives the call a tower's position only if it brought nothing of the caller's own.
func (r *reader) settleTower() {
	if r.sawTower && !r.Locates() {
		r.Location = r.tower
		r.fault("The location sent with the call is the cell tower's, not the caller's. Ask the caller.")
	} else if r.tower != nil {
		r.row(locationSource, "Tower's position", r.tower.Coordinates())
	}
}
