package calls

import (
	"fmt"
	"math"
	"strings"
)

// Units says how distances are worded. They are always stored and published in meters.
type Units string

// The choices of units. The zero value words distances as Feet does.
const (
	Feet   Units = "feet"
	Meters Units = "meters"
)

const (
	metersPerFoot = 0.3048
	feetPerMile   = 5280
)

// Distance words a length along the ground, as "350 ft", "1.2 mi", "107 m" or "1.9 km".
func (u Units) Distance(meters float64) string {
	switch feet := meters / metersPerFoot; {
	case u == Meters && math.Round(meters) >= 1000:
		return fmt.Sprintf("%.1f km", meters/1000)
	case u != Meters && math.Round(feet) >= feetPerMile/2:
		return fmt.Sprintf("%.1f mi", feet/feetPerMile)
	}
	return u.Height(meters)
}

// Height words an altitude, which stays in feet or meters however great it is.
func (u Units) Height(meters float64) string {
	if u == Meters {
		return fmt.Sprintf("%d m", int(math.Round(meters)))
	}
	return fmt.Sprintf("%d ft", int(math.Round(meters/metersPerFoot)))
}

// Move is how far one fix lies from another, and which way.
type Move struct {
	Meters float64 `json:"distance_m"`
	Way    string  `json:"way"`
}

// MoveBetween measures from an earlier fix to a later one. The earth is flat enough between two fixes.
func MoveBetween(earlier, later Location) Move {
	const metersPerDegree = 111195
	north := (later.Lat - earlier.Lat) * metersPerDegree
	east := math.Remainder(later.Lon-earlier.Lon, 360) * metersPerDegree * math.Cos(later.Lat*math.Pi/180)
	return Move{math.Hypot(north, east), compassPoint(math.Atan2(east, north) * 180 / math.Pi)}
}

func compassPoint(degrees float64) string {
	points := []string{"north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"}
	return points[(int(math.Round(math.Remainder(degrees, 360)/45))+len(points))%len(points)]
}

// Speed words meters a second, as "27 mph" or "43 km/h".
func (u Units) Speed(mps float64) string {
	if u == Meters {
		return fmt.Sprintf("%.0f km/h", mps*3.6)
	}
	return fmt.Sprintf("%.0f mph", mps*3600/metersPerFoot/feetPerMile)
}

// Motion words a position's speed and heading, as "27 mph, heading north-east (45°)". It is "" if neither is known.
func (l *Location) Motion(units Units) string {
	var words []string
	if l.SpeedMPS != nil {
		words = append(words, units.Speed(*l.SpeedMPS))
	}
	if l.HeadingDeg != nil {
		words = append(words, fmt.Sprintf("heading %s (%.0f°)", compassPoint(*l.HeadingDeg), *l.HeadingDeg))
	}
	return strings.Join(words, ", ")
}

// In words the move.
func (m Move) In(units Units) string {
	if m.Meters < 1 {
		return "Same spot, measured again"
	}
	return "Moved " + units.Distance(m.Meters) + " " + m.Way
}
