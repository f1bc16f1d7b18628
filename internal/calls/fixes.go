package calls

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"
)

// maxFixes bounds a call's trail: an hour of a moving caller at the usual pace.
const maxFixes = 120

const (
	oldFix     = 5 * time.Minute // in which a car goes several miles
	clockSlack = 2 * time.Minute // by which a sender's clock may be ahead without remark
)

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

// Location is the best fix on the caller, or nil. One that the network sent is
// the device's own, so it outranks ALI's until ALI shows the caller moving since.
// A tower's position is given only when there is nothing else.
func (c *Call) Location() *Location {
	sent, last := c.Data.Location, c.lastFix(SourceALI)
	switch {
	case sent != nil && (last == nil || !sent.isCell() && (!c.hasMoved(last) || c.PositionAt.After(last.At))):
		return sent
	case last != nil:
		return &last.Location
	}
	return c.ALI.Fix()
}

// LocatedAt is when Location was measured or, if that is not known, first reported. A host that repeats a fix does not make it newer.
func (c *Call) LocatedAt() time.Time {
	if c.Location() == c.Data.Location {
		return c.Data.Location.foundAt(c.positionCame())
	}
	if last := c.lastFix(SourceALI); last != nil {
		return last.At
	}
	return c.ALIAt
}

func (c *Call) positionCame() time.Time { return cmp.Or(c.PositionAt, c.StartedAt) }

// foundAt believes a position's own time, unless that is after it reached us.
func (l *Location) foundAt(received time.Time) time.Time {
	if l == nil || l.MeasuredAt.IsZero() || l.MeasuredAt.After(received) {
		return received
	}
	return l.MeasuredAt
}

// AgeWarning says that Location was old when it reached us, or is dated in the future. It is "" if neither.
func (c *Call) AgeWarning() string {
	fix := c.Location()
	if fix == nil || fix.MeasuredAt.IsZero() {
		return ""
	}
	switch age := c.positionCame().Sub(fix.MeasuredAt); {
	case age >= oldFix:
		return "This position was already " + roughly(age) + " old when it came. The caller may have moved."
	case age <= -clockSlack:
		return "This position is dated " + roughly(-age) + " in the future, so its age is not known. Verify location."
	}
	return ""
}

func roughly(d time.Duration) string {
	switch minutes := int(d.Round(time.Minute).Minutes()); {
	case minutes < 120:
		return fmt.Sprint(minutes, " minutes")
	case minutes < 48*60:
		return fmt.Sprint(minutes/60, " hours")
	case minutes < 730*24*60:
		return fmt.Sprint(minutes/(24*60), " days")
	}
	return "years"
}

// LocatesTower reports that Location is a cell tower's position, not the caller's.
func (c *Call) LocatesTower() bool {
	fix := c.Location()
	return fix != nil && (fix.isCell() || fix.Source == SourceALI && c.lastFix(SourceALI) == nil && c.ALI.IsTower())
}

func (l *Location) isCell() bool { return strings.EqualFold(l.Method, "cell") }

// lastFix is the newest from a source, or nil.
func (l *Lookup) lastFix(source string) *Fix {
	for i := len(l.Fixes) - 1; i >= 0; i-- {
		if l.Fixes[i].Source == source {
			return &l.Fixes[i]
		}
	}
	return nil
}

// hasMoved reports that the source of a fix first gave another position.
func (l *Lookup) hasMoved(last *Fix) bool {
	for i := range l.Fixes {
		if first := &l.Fixes[i]; first.Source == last.Source {
			return first.Lat != last.Lat || first.Lon != last.Lon
		}
	}
	return false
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
	if fix == nil {
		return false
	}
	last := l.lastFix(fix.Source)
	return last == nil || !reflect.DeepEqual(last.Location, *fix)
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
		if last := l.lastFix(SourceALI); last != nil {
			move = MoveBetween(last.Location, *fix)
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
