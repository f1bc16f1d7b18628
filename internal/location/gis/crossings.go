package gis

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/postal"
)

const (
	// junctionM is how near the end of one road must come to another to meet it. Not every county snaps its lines.
	junctionM = 10
	// setBackM is how far a house may stand from the road that it is numbered on.
	setBackM = 300
	// maxPieces bounds the pieces of one road that are followed to its next crossing.
	maxPieces = 50
)

// meeting is another road coming to a line.
type meeting struct {
	road  *Feature
	at    Point
	along float64 // meters from the line's start
}

// meetings lists where the named roads that are wanted cross or touch a line, from its start.
func (l *Layer) meetings(line []Point, own string, wanted func(*Feature) bool) (found []meeting) {
	along := 0.0
	for index, to := range line[1:] {
		from := line[index]
		area, length := Box{from, from}.with(Box{to, to}).grown(junctionM), metersBetween(from, to)
		for rank := range ranks {
			candidates, _ := l.within(area, rank, MaxPoints)
			for _, road := range candidates {
				if road.Name == "" || strings.EqualFold(road.Name, own) || !wanted(road) {
					continue
				}
				for _, share := range road.touches(from, to, area, index == 0, index == len(line)-2) {
					at := Point{from[0] + share*(to[0]-from[0]), from[1] + share*(to[1]-from[1])}
					found = append(found, meeting{road, at, along + share*length})
				}
			}
		}
		along += length
	}
	slices.SortStableFunc(found, func(a, b meeting) int { return cmp.Compare(a.along, b.along) })
	return found
}

// touches gives the shares of the way along a straight stretch at which a road meets it.
// Two roads that only run close together do not meet: one must cross the other, or end at it.
func (f *Feature) touches(from, to Point, area Box, starts, ends bool) (shares []float64) {
	flat := planeAt(from)
	x, y := flat.offset(to)
	for _, line := range f.Parts {
		for index, b := range line[1:] {
			if a := line[index]; area.sides(a)&area.sides(b) == 0 {
				ax, ay := flat.offset(a)
				bx, by := flat.offset(b)
				const slack = 1e-6 // so that a vertex that the two share is not lost to rounding
				across := x*(by-ay) - y*(bx-ax)
				if ours, theirs := (ax*(by-ay)-ay*(bx-ax))/across, (ax*y-ay*x)/across; min(ours, theirs) >= -slack && max(ours, theirs) <= 1+slack {
					shares = append(shares, ours)
				}
			}
		}
		for _, end := range []Point{line[0], line[len(line)-1]} {
			if share, meters := nearestOn(from, to, end); meters <= junctionM {
				shares = append(shares, share)
			}
		}
	}
	if starts && metersToLines(f.Parts, from) <= junctionM {
		shares = append(shares, 0)
	}
	if ends && metersToLines(f.Parts, to) <= junctionM {
		shares = append(shares, 1)
	}
	return shares
}

// nearestOn gives the share of the way along a straight stretch that is nearest to a point, and how near.
func nearestOn(from, to, p Point) (share, meters float64) {
	flat := planeAt(from)
	x, y := flat.offset(to)
	px, py := flat.offset(p)
	if x != 0 || y != 0 {
		share = min(1, max(0, (px*x+py*y)/(x*x+y*y)))
	}
	return share, math.Hypot(px-share*x, py-share*y)
}

// site is a point, with the street that it is addressed on if it has an address.
type site struct {
	at     Point
	street string
}

// Between names the cross streets of where help is needed, as "Between Summit Ave and Pond Rd". That is the
// reported location if there is one. It is "" for a place that is not on the map, or not surely on one block.
func (c *County) Between(call *calls.Call) string {
	where, found := c.siteOf(call)
	if !found || c.layers[Roads] == nil {
		return ""
	}
	c.mu.Lock()
	words, known := c.blocks[where]
	c.mu.Unlock()
	if known {
		return words
	}
	words = c.layers[Roads].block(where)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.blocks == nil || len(c.blocks) >= rememberedCovers {
		c.blocks = map[site]string{}
	}
	c.blocks[where] = words
	return words
}

func (c *County) siteOf(call *calls.Call) (where site, found bool) {
	if call == nil {
		return where, false
	}
	if reported := call.Reported; reported != nil {
		address, _ := reported.Street()
		if number, street, _ := strings.Cut(address, " "); reported.MapAddress != "" && strings.ContainsAny(number, "0123456789") {
			where.street = street
		}
		where.at, found = ReportedAt(call)
		return where, found && !strings.Contains(reported.MapAddress, " & ") // a crossing names its own
	}
	// The address is what the console shows, so its cross streets are given even where there is a fix.
	if address, _ := call.Street(); address != "" {
		record, civic := call.ALI, call.Data.Civic
		known := Address{record.HouseNumber, record.Street, record.Community, record.State, record.ESN}
		if address == civic.Address() {
			known = Address{civic.HouseNumber, civic.Street, civic.Community, civic.State, ""}
		}
		at, whyNot := c.find(known)
		return site{at, known.Street}, whyNot == "" && (c.Place(call).Basis != "")
	}
	place := c.Place(call)
	return site{at: place.At}, place.Basis == ByFix && place.Fix.UncertaintyM != nil && *place.Fix.UncertaintyM <= addressReachM
}

func (l *Layer) block(where site) string {
	road, line, along := l.roadOf(where)
	if road == nil {
		return ""
	}
	backward := slices.Clone(line)
	slices.Reverse(backward)
	before, after := l.nextCrossing(road.Name, backward, lengthOf(line)-along), l.nextCrossing(road.Name, line, along)
	words := "between " + before + " and " + after
	switch {
	case before == "" && after == "":
		return ""
	case before == "" || after == "" || before == after:
		words = "cross street " + cmp.Or(before, after)
	}
	if where.street == "" {
		return "By " + brief(road.Name) + ", " + words
	}
	return strings.ToUpper(words[:1]) + words[1:]
}

// roadOf finds the road that a site is on, and how far along one of its lines.
func (l *Layer) roadOf(where site) (road *Feature, line []Point, along float64) {
	reach, street := float64(addressReachM), addressKey("", where.street)
	if where.street != "" {
		reach = setBackM
	}
	area := Box{where.at, where.at}.grown(reach)
	for rank := range ranks {
		candidates, _ := l.within(area, rank, MaxPoints)
		for _, candidate := range candidates {
			if candidate.Name == "" || where.street != "" && addressKey("", candidate.Name) != street {
				continue
			}
			for _, part := range candidate.Parts {
				gone := 0.0
				for index, to := range part[1:] {
					length := metersBetween(part[index], to)
					if share, meters := nearestOn(part[index], to, where.at); meters <= reach {
						road, line, along, reach = candidate, part, gone+share*length, meters
					}
					gone += length
				}
			}
		}
	}
	return road, line, along
}

func lengthOf(line []Point) (meters float64) {
	for index, to := range line[1:] {
		meters += metersBetween(line[index], to)
	}
	return meters
}

// nextCrossing follows a road from some way along one of its lines, through the pieces that a county cuts it into.
func (l *Layer) nextCrossing(road string, line []Point, from float64) string {
	for range maxPieces {
		ahead := slices.DeleteFunc(l.meetings(line, road, func(*Feature) bool { return true }), func(m meeting) bool { return m.along < from-0.5 })
		if len(ahead) > 0 {
			// Where North Elm becomes South Elm, the street that divides them is the one to name.
			across := slices.IndexFunc(ahead, func(m meeting) bool { return m.along <= ahead[0].along+2*junctionM && stem(m.road.Name) != stem(road) })
			return brief(ahead[max(0, across)].road.Name)
		}
		if line, from = l.pieceAfter(road, line), 0; line == nil {
			break
		}
	}
	return ""
}

func stem(street string) string {
	return strings.Join(slices.DeleteFunc(strings.Fields(postal.Abbreviated(street)), func(part string) bool { return postal.Direction(part) != "" }), " ")
}

// pieceAfter is the line of the same road that goes on from another's end, turned to lead away from it.
func (l *Layer) pieceAfter(road string, line []Point) []Point {
	end, last := line[len(line)-1], line[len(line)-2]
	for rank := range ranks {
		candidates, _ := l.within(Box{end, end}.grown(junctionM), rank, MaxPoints)
		for _, candidate := range candidates {
			if !strings.EqualFold(candidate.Name, road) {
				continue
			}
			for _, part := range candidate.Parts {
				next := slices.Clone(part)
				if metersBetween(next[0], end) > metersBetween(next[len(next)-1], end) {
					slices.Reverse(next)
				}
				if metersBetween(next[0], end) <= junctionM && next[1] != last {
					return next
				}
			}
		}
	}
	return nil
}
