package calls

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"
)

// maxFixes bounds a call's trail: an hour of a moving caller at the usual pace.
const maxFixes = 120

// Fix is a position and when it was first reported.
type Fix struct {
	Location
	At time.Time `json:"at"`
}

// Update is how the latest record that differed from the one before it did so.
type Update struct {
	Text string    `json:"text"` // with any distance in meters
	At   time.Time `json:"at"`
	Move Move      `json:"move,omitzero"`
}

// In words the update in the center's units.
func (u Update) In(units Units) string {
	return strings.Replace(u.Text, u.Move.In(Meters), u.Move.In(units), 1)
}

// Location is the best fix on the caller, or nil. One sent with the call is
// the device's own, so it outranks ALI's until ALI shows the caller moving.
// A tower's position is given only when there is nothing else.
func (c *Call) Location() *Location {
	sent := c.Data.Location
	switch {
	case sent != nil && (len(c.Fixes) == 0 || !sent.isCell() && !c.hasMoved()):
		return sent
	case len(c.Fixes) > 0:
		return &c.Fixes[len(c.Fixes)-1].Location
	}
	return c.ALI.Fix()
}

// LocatedAt is when Location was first reported. A host that repeats a fix does not make it newer.
func (c *Call) LocatedAt() time.Time {
	switch {
	case c.Location() == c.Data.Location:
		return c.StartedAt
	case len(c.Fixes) > 0:
		return c.Fixes[len(c.Fixes)-1].At
	}
	return c.ALIAt
}

// LocatesTower reports that Location is a cell tower's position, not the caller's.
func (c *Call) LocatesTower() bool {
	fix := c.Location()
	return fix != nil && (fix.isCell() || fix.Source == SourceALI && len(c.Fixes) == 0 && c.ALI.IsTower())
}

func (l *Location) isCell() bool { return strings.EqualFold(l.Method, "cell") }

func (l *Lookup) hasMoved() bool {
	first, last := l.Fixes[0], l.Fixes[len(l.Fixes)-1]
	return first.Lat != last.Lat || first.Lon != last.Lon
}

// addFix keeps the first fix, which is where the call began, and the newest.
func (l *Lookup) addFix(fix *Location, at time.Time) {
	if !l.isNewFix(fix) {
		return
	}
	l.Fixes = append(slices.Clone(l.Fixes), Fix{*fix, at})
	if len(l.Fixes) > maxFixes {
		l.Fixes = slices.Delete(l.Fixes, 1, 2)
	}
}

func (l *Lookup) isNewFix(fix *Location) bool {
	return fix != nil && (len(l.Fixes) == 0 || !reflect.DeepEqual(l.Fixes[len(l.Fixes)-1].Location, *fix))
}

// changesIn says how a record differs from the one in hand, or gives "".
func (l *Lookup) changesIn(next ALI) (text string, move Move) {
	old := l.ALI
	if old.Status != ALIFound {
		return "", move
	}
	var changes []string
	if fix := next.Fix(); !next.IsTower() && l.isNewFix(fix) {
		change := "First position"
		if len(l.Fixes) > 0 {
			move = MoveBetween(l.Fixes[len(l.Fixes)-1].Location, *fix)
			change = move.In(Meters)
		}
		changes = append(changes, change)
	}
	if next.Class != old.Class && next.Class != "" {
		changes = append(changes, "Now "+next.ClassInWords())
	}
	for _, field := range [][3]string{
		{either(old.HasTowerAddress(), "Tower", "Address"), old.Address(), next.Address()},
		{"Place", old.Location, next.Location}, {"Town", old.Community, next.Community},
		{"Name", old.Name, next.Name}, {"Callback", FormatNumber(old.Callback), FormatNumber(next.Callback)}, {"ESN", old.ESN, next.ESN},
	} {
		if field[1] != field[2] && next.Fault == "" {
			changes = append(changes, field[0]+" was "+either(field[1] == "", "blank", field[1]))
		}
	}
	if next.Fault != "" && next.Raw != old.Raw {
		changes = append(changes, "The record's text has changed")
	}
	return strings.Join(changes, " · "), move
}

// Coordinates are the latitude and longitude in degrees.
func (l *Location) Coordinates() string { return fmt.Sprintf("%.6f, %.6f", l.Lat, l.Lon) }

// Street is the caller's own street address and town, never a tower's. Both are "" if there is none.
func (c *Call) Street() (address, community string) {
	switch sent := c.Data; {
	case sent.Address() != "" && (sent.Location == nil || !sent.Location.isCell()):
		return sent.Address(), sent.Civic.Community
	case c.ALI.HasTowerAddress():
		return "", ""
	}
	return c.ALI.Address(), c.ALI.Community
}
