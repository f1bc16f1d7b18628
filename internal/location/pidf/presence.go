package pidf

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const (
	locationSource = "Location sent with the call"
	faultEmpty     = "The location sent with the call holds no address or position that can be read."
	maxSpeed       = 1000 // meters a second
)

func (r *reader) readLocationPart(body []byte) {
	presence, err := parseXML(body)
	if err != nil {
		r.fault("The location sent with the call cannot be read: %v.", err)
		return
	}
	r.readPresence(presence)
}

func (r *reader) readPresence(presence *node) {
	// RFC 5491 rule 8: a device's location comes before a tuple's, and a person's last.
	holders := slices.Concat(presence.all("device"), presence.all("tuple"), presence.all("person"))
	found := false
	for _, holder := range holders {
		for _, geopriv := range holder.find("geopriv") {
			stamp := first(holder.find("timestamp")).text()
			found = r.readGeopriv(geopriv, stamp) || found
			r.readProvidedBy(geopriv.child("provided-by"))
			r.row(locationSource, calls.LocatedAtLabel, stamp)
		}
	}
	if !found {
		r.fault(faultEmpty)
	}
}

// readGeopriv reports whether there was anything to read, sound or not.
func (r *reader) readGeopriv(geopriv *node, stamp string) (found bool) {
	method := geopriv.child("method").text()
	if strings.EqualFold(method, "default") {
		r.fault(calls.FaultDefault)
		return true
	}
	isTower := strings.EqualFold(method, "cell")
	motion, placed := readMotion(first(geopriv.find("Dynamic"))), false
	for _, info := range geopriv.all("location-info") {
		found = r.readAddresses(info.find("civicAddress"), isTower) || found
		if shape := first(info.find(shapeNames...)); shape != nil {
			if location := r.readPosition(shape, info.child("confidence"), method); location != nil {
				location.MeasuredAt, location.SpeedMPS, location.HeadingDeg = r.readTime(stamp), motion.SpeedMPS, motion.HeadingDeg
				r.addPosition(location, isTower)
				placed = placed || location == r.Location
			}
			found = true
		}
	}
	if !placed {
		r.row(locationSource, "Moving", motion.Motion(calls.Feet))
	}
	r.sawTower = r.sawTower || found && isTower
	r.row(locationSource, calls.LocatedByLabel, method)
	return found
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

// readTime is zero for a time that is missing or that cannot be placed, as one with no zone cannot.
func (r *reader) readTime(stamp string) time.Time {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02 15:04:05Z07:00"} {
		if at, err := time.Parse(layout, strings.ToUpper(stamp)); err == nil && at.Year() >= 1900 && at.Year() < 2200 {
			return at.UTC()
		}
	}
	if stamp != "" {
		r.fault("The time of the position cannot be read, so it may be older than it seems.")
	}
	return time.Time{}
}

// readMotion reads RFC 5962's speed and heading. A heading's second figure is its slope.
func readMotion(dynamic *node) *calls.Location {
	var motion calls.Location
	if speed, err := number(dynamic.child("speed").text()); err == nil && speed >= 0 && speed <= maxSpeed {
		motion.SpeedMPS = &speed
	}
	if figures, err := numbers(dynamic.child("heading")); err == nil && len(figures) > 0 && math.Abs(figures[0]) <= 360 {
		motion.HeadingDeg = new(math.Mod(figures[0]+360, 360))
	}
	return &motion
}

func (r *reader) addPosition(location *calls.Location, isTower bool) {
	switch {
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
		r.fault(calls.FaultTower)
	} else if r.tower != nil {
		r.row(locationSource, "Tower's position", r.tower.Coordinates())
	}
}
