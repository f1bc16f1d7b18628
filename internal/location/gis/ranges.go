package gis

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/location/postal"
)

const (
	// longestRangeM bounds how wrong an estimate can be, since houses are seldom evenly spaced.
	longestRangeM = 2000
	// setbackM puts an estimate on its own side of the road.
	setbackM = 12
)

// Range is the house numbers on one side of a piece of road. Its field names are part of the stored form.
type Range struct {
	From, To  int // at the line's start and at its end
	Odd, Even bool
	Right     bool

	Alias, Community, State, ESN string
}

// rangeOf reads NENA's parities O, E, B and Z. With none, it goes by the ends.
func rangeOf(from, to, parity string) (r Range, found bool) {
	var fromErr, toErr error
	r.From, fromErr = strconv.Atoi(from)
	r.To, toErr = strconv.Atoi(to)
	switch strings.ToUpper(parity) {
	case "O", "ODD":
		r.Odd = true
	case "E", "EVEN":
		r.Even = true
	case "B", "BOTH":
		r.Odd, r.Even = true, true
	case "Z", "ZERO":
	default:
		// A zero only stands for the start of the road.
		for _, end := range []int{r.From, r.To} {
			r.Odd, r.Even = r.Odd || end%2 == 1, r.Even || end%2 == 0 && end > 0
		}
	}
	return r, fromErr == nil && toErr == nil && min(r.From, r.To) >= 0 && max(r.From, r.To) > 0 && (r.Odd || r.Even)
}

func (r Range) holds(number int) bool {
	return number >= min(r.From, r.To) && number <= max(r.From, r.To) && (number%2 == 1 && r.Odd || number%2 == 0 && r.Even)
}

func (l *Layer) indexRanges(road *Feature, index int32) {
	if len(road.Ranges) == 0 {
		return
	}
	for _, street := range slices.Compact([]string{postal.StreetKey(road.Name), postal.StreetKey(road.Ranges[0].Alias)}) {
		if street != "" {
			l.ranged[street] = append(l.ranged[street], index)
		}
	}
}

// estimate places an address along the one piece of road whose numbers hold it.
func (c *County) estimate(a Address) (at Point, sure bool) {
	roads := c.layers[Roads]
	number, err := strconv.Atoi(postal.NumberKey(a.Number)) // 22A and 22 1/2 may be anywhere behind 22
	if roads == nil || err != nil || c.hasPoint(a) {
		return at, false
	}
	var places []Point
	for _, index := range roads.ranged[postal.StreetKey(a.Street)] {
		road := &roads.Features[index]
		for _, side := range road.Ranges {
			if !side.holds(number) {
				continue
			}
			p, measured := side.along(road.Parts, number)
			town := &Feature{Community: side.Community, State: side.State, ESN: side.ESN}
			if town.Community == "" && town.ESN == "" {
				if zone := new(Cover).look(c.layers[Zones], circle{at: p}); zone != nil {
					town.ESN = zone.ESN
				}
			}
			if !a.inSameTown(town) {
				continue
			}
			if !measured {
				return at, false
			}
			places = append(places, p)
		}
	}
	if len(places) == 0 {
		return at, false
	}
	at = middle(places)
	return at, !slices.ContainsFunc(places, func(p Point) bool { return metersBetween(at, p) > oneSiteM })
}

// hasPoint is true too of an address whose points disagree, which no road can settle.
func (c *County) hasPoint(a Address) bool {
	layer := c.layers[Addresses]
	return layer != nil && slices.ContainsFunc(layer.addresses[addressKey(a.Number, a.Street)], func(index int32) bool { return a.inSameTown(&layer.Features[index]) })
}

// along is where a number falls. It is not measured if the road is too long, or is in parts that do not join.
func (r Range) along(parts [][]Point, number int) (at Point, measured bool) {
	line := parts[0]
	for _, part := range parts[1:] {
		if metersBetween(line[len(line)-1], part[0]) > 1 {
			return line[0], false
		}
		line = slices.Concat(line, part)
	}
	length, share := lengthOf(line), 0.5
	if r.From != r.To {
		share = (float64(number) - float64(r.From)) / (float64(r.To) - float64(r.From))
	}
	// A house is beside the road, and not in the crossing at its end.
	inset := min(setbackM, length/2)
	left := inset + share*(length-2*inset)
	for index, start := range line[:len(line)-1] {
		flat := planeAt(start)
		east, north := flat.offset(line[index+1])
		step := math.Hypot(east, north)
		if step == 0 || left > step {
			left -= step
			continue
		}
		aside := float64(setbackM)
		if r.Right {
			aside = -aside
		}
		east, north = (east*left-north*aside)/step, (north*left+east*aside)/step
		return Point{start[0] + east/flat.east, start[1] + north/metersPerDegree}, length <= longestRangeM
	}
	return line[0], false
}
