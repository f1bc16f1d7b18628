package gis

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/postal"
)

const (
	// MaxResults is how many places a search gives.
	MaxResults = 10
	// maxWords bounds the work of a search. No name is longer.
	maxWords = 24
	// maxRoadsFollowed bounds the pieces of road that one search looks along for crossings.
	maxRoadsFollowed = 3000
)

// ResultKind says what a search found.
type ResultKind string

// The kinds of result. A road is a name alone, with no one place.
const (
	AnAddress ResultKind = "address"
	ACrossing ResultKind = "crossing"
	ALandmark ResultKind = "landmark"
	ARoad     ResultKind = "road"
	APoint    ResultKind = "point"
)

// Result is a place that a search found.
type Result struct {
	Kind    ResultKind `json:"kind"`
	Address string     `json:"address"`
	Lat     *float64   `json:"lat"`
	Lon     *float64   `json:"lon"`
	Detail  string     `json:"detail,omitempty"` // what tells it from its like, or why it has no place

	at         Point
	mapAddress string
	within     string // the unit or the landmark
	exact      bool   // what was typed names it, and nothing was guessed at
	cost       int
	meters     float64
}

func byMerit(a, b Result) int {
	if a.exact != b.exact {
		return map[bool]int{true: -1, false: 1}[a.exact]
	}
	return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.meters, b.meters))
}

// search gathers the best results.
type search struct {
	*County
	near    Point // zero if the caller could be anywhere
	results []Result
	budget  int
}

// wants places a result in the list before the work of wording it is done.
func (s *search) wants(r *Result) bool {
	if s.near != (Point{}) && r.at != (Point{}) {
		r.meters = metersBetween(s.near, r.at)
	}
	return len(s.results) < MaxResults || byMerit(*r, s.results[MaxResults-1]) < 0
}

func (s *search) add(r Result) {
	// The units of one building, and the two spellings of its street, are one place.
	if same := slices.IndexFunc(s.results, func(other Result) bool {
		return other.Address == r.Address && metersBetween(other.at, r.at) <= oneSiteM
	}); same >= 0 {
		if byMerit(s.results[same], r) <= 0 {
			return
		}
		s.results = slices.Delete(s.results, same, same+1)
	}
	if r.at != (Point{}) {
		r.Lat, r.Lon = new(math.Round(r.at[1]*1e6)/1e6), new(math.Round(r.at[0]*1e6)/1e6)
	}
	s.results = append(s.results, r)
	slices.SortStableFunc(s.results, byMerit)
	s.results = s.results[:min(len(s.results), MaxResults)]
}

var (
	coordinatesPattern = regexp.MustCompile(`^\s*([-+]?\d{1,2}\.\d+)[\s,]+([-+]?\d{1,3}\.\d+)\s*$`)
	unitPattern        = regexp.MustCompile(`(?i)[\s,]+((?:(?:apt|apartment|unit|ste|suite|lot|floor|room|rm|bldg)\b\.?\s*#?|#)\s*(?:[\pL-]*\d[\pL\d-]*|\pL))\s*(,|\s|$)`)
	crossingPattern    = regexp.MustCompile(`(?i)^([^,]*?[^\s,])(?:\s*[&@]\s*|\s+(?:and|at|/)\s+|\s*/\s*(\pL))([^,]*)(?:,(.*))?$`)
)

// Search finds the addresses, crossings, landmarks and roads that typed text may
// mean, the likeliest first. Of equals, those nearest to a point come first.
func (c *County) Search(text string, near Point) []Result {
	s := &search{County: c, near: near, results: []Result{}, budget: maxRoadsFollowed}
	if found := coordinatesPattern.FindStringSubmatch(text); found != nil {
		s.point(found[1], found[2])
		return s.results
	}
	var unit string
	if found := unitPattern.FindStringSubmatchIndex(text); found != nil {
		unit, text = text[found[2]:found[3]], text[:found[0]]+text[found[4]:]
	}
	typed := c.withoutPostal(wordsOf(text))
	if len(typed) == 0 || len(typed) > maxWords {
		return s.results
	}
	s.houses(typed, unit)
	s.landmarks(typed, unit)
	if found := crossingPattern.FindStringSubmatch(text); found != nil {
		s.crossings(wordsOf(found[1]), wordsOf(found[2]+found[3]), c.withoutPostal(wordsOf(found[4])), true)
	}
	s.roads(typed, unit)
	for split := 1; split < len(typed) && len(s.results) == 0; split++ { // as in "main mill"
		s.crossings(typed[:split], typed[split:], nil, false)
	}
	s.tellApart()
	return s.results
}

// withoutPostal drops a ZIP code and the county's own state from the end of an address.
func (c *County) withoutPostal(typed []word) []word {
	if last := len(typed) - 1; last > 1 && len(typed[last].text) == 5 && strings.Trim(typed[last].text, "0123456789") == "" {
		typed = typed[:last]
	}
	// CT may be Court, and NE a direction, unless a town comes before.
	if layer, last := c.layers[Addresses], len(typed)-1; layer != nil && last > 0 && layer.states[typed[last].text] &&
		(postal.InFull(typed[last].text) == "" || layer.hasTownEnding(typed[last-1]) && last > 2) {
		typed = typed[:last]
	}
	return typed
}

func (l *Layer) hasTownEnding(last word) bool {
	return slices.ContainsFunc(l.streets.list, func(n name) bool { return len(n.town) > 0 && n.town[len(n.town)-1].short == last.short })
}

func (s *search) point(lat, lon string) {
	north, _ := strconv.ParseFloat(lat, 64) // the pattern admits only numbers
	east, _ := strconv.ParseFloat(lon, 64)
	if _, err := (calls.Spot{Lat: &north, Lon: &east}).Checked(); err == nil {
		point := Result{Kind: APoint, at: Point{east, north}, exact: true, Detail: "Not near any address or road on the map"}
		if near := s.nameNear(point.at); near != "" {
			point.Detail = "Near " + near
		}
		s.add(point)
	}
}

func commas(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

// houseNumber is the same for "022 a" and "22A", and keeps 22 1/2 from 221/2.
func houseNumber(number string) string {
	if strings.Trim(number, "0123456789") == "" {
		return strings.TrimLeft(number, "0")
	}
	return postal.NumberKey(number)
}

// houses reads one word as the house number, and then two, as in "22 A Mill St".
func (s *search) houses(typed []word, unit string) {
	layer := s.layers[Addresses]
	for length := 1; layer != nil && length <= min(2, len(typed)); length++ {
		number := typed[0].text
		if length == 2 {
			number += " " + typed[1].text
		}
		if number = houseNumber(number); !strings.ContainsAny(number, "123456789") {
			continue
		}
		for index := range layer.streets.list {
			street := &layer.streets.list[index]
			if cost := street.cost(typed[length:]); cost < noMatch {
				s.housesOn(street, number, Result{Kind: AnAddress, cost: cost, exact: street.spelledBy(typed[length:]), within: unit})
			}
		}
	}
}

func (s *search) housesOn(street *name, number string, like Result) {
	for _, index := range street.features {
		house, r := &s.layers[Addresses].Features[index], like
		rest, begins := strings.CutPrefix(houseNumber(house.Number), number)
		if rest != "" {
			r.cost, r.exact = r.cost+costOfSlip+len(rest), false
		}
		if r.at = house.Parts[0][0]; begins && s.wants(&r) {
			address, town := house.Number+" "+softened(house.Name), softened(house.Community)
			r.Address, r.mapAddress, r.Detail = commas(spaced(address, r.within), town), commas(address, town), house.Landmark
			s.add(r)
		}
	}
}

func (s *search) landmarks(typed []word, unit string) {
	for _, layer := range []*Layer{s.layers[Landmarks], s.layers[Addresses]} {
		if layer == nil {
			continue
		}
		for index := range layer.landmarks.list {
			named := &layer.landmarks.list[index]
			cost := named.cost(typed)
			if cost == noMatch {
				continue
			}
			for _, index := range named.features {
				place := &layer.Features[index]
				r := Result{Kind: ALandmark, cost: cost, exact: named.spelledBy(typed), at: place.heart(), within: spaced(place.Landmark, unit)}
				if address, town := softened(spaced(place.Number, place.Name)), softened(place.Community); s.wants(&r) {
					if r.Address, r.mapAddress = commas(r.within, address, town), commas(address, town); address == "" {
						r.mapAddress, r.within = commas(strings.ReplaceAll(place.Landmark, ",", ""), town), unit // a comma comes before the town alone
					}
					s.add(r)
				}
			}
		}
	}
}

// roads offers a road's name, after any houses. A number that the map lacks stays with it, and is said to be lacking.
func (s *search) roads(typed []word, unit string) {
	layer := cmp.Or(s.layers[Roads], s.layers[Addresses])
	if layer == nil {
		return
	}
	offer := func(number string, typed []word, cost int) {
		for _, road := range layer.streetsLike(typed) {
			first := &layer.Features[road.features[0]]
			r := Result{Kind: ARoad, cost: cost + road.cost, Address: commas(spaced(number, softened(first.Name), unit), softened(first.Community))}
			if number != "" {
				r.Detail = "The map has no number " + number + " on this road"
			}
			listed := func(other Result) bool { return other.Kind == AnAddress && strings.HasPrefix(other.Address, r.Address) }
			if s.wants(&r) && (number == "" || !slices.ContainsFunc(s.results, listed)) {
				s.add(r)
			}
		}
	}
	offer("", typed, costOfUntyped)
	if len(typed) > 1 && typed[0].isNumber() && !slices.ContainsFunc(s.results, func(r Result) bool { return r.exact }) {
		offer(typed[0].text, typed[1:], costOfSlip)
	}
}

type match struct {
	*name
	cost int
}

// streetsLike lists the streets that typed words may mean, the likeliest first.
func (l *Layer) streetsLike(typed []word) (found []match) {
	for index := range l.streets.list {
		if cost := l.streets.list[index].cost(typed); cost < noMatch {
			found = append(found, match{&l.streets.list[index], cost})
		}
	}
	slices.SortStableFunc(found, func(a, b match) int { return cmp.Compare(a.cost, b.cost) })
	return found
}

// crossings with no second street lists all those of the first.
func (s *search) crossings(first, second, town []word, stated bool) {
	layer := s.layers[Roads]
	if layer == nil || len(first) == 0 {
		return
	}
	others := map[string]match{}
	for _, road := range layer.streetsLike(second) {
		others[layer.Features[road.features[0]].Name] = road
	}
	if len(others) == 0 {
		return
	}
	for _, road := range layer.streetsLike(first) {
		for _, index := range road.features {
			if s.budget--; s.budget < 0 {
				return
			}
			own := &layer.Features[index]
			for _, line := range own.Parts {
				for _, met := range layer.meetings(line, own.Name, func(other *Feature) bool { return others[other.Name].name != nil }) {
					other := others[met.road.Name]
					r := Result{Kind: ACrossing, at: met.at, cost: road.cost + other.cost, exact: stated && road.spelledBy(first) && other.spelledBy(second)}
					s.addCrossing(r, softened(own.Name), softened(met.road.Name), town)
				}
			}
		}
	}
}

func (s *search) addCrossing(r Result, a, b string, typedTown []word) {
	if !s.wants(&r) {
		return
	}
	town := s.townAt(r.at)
	if rest, found := cutWords(typedTown, wordsOf(town)); len(typedTown) > 0 && (!found || len(rest) > 0) {
		r.exact, r.cost = false, r.cost+costOfTown
	}
	r.Address = commas(min(a, b)+" & "+max(a, b), softened(town))
	r.mapAddress = r.Address
	s.add(r)
}

// townAt names the town only if all the addresses around a point agree on it.
func (c *County) townAt(at Point) (town string) {
	const reachM, most = 200, 5000
	around, _ := c.layers[Addresses].within(Box{at, at}.grown(reachM), 0, most)
	for _, house := range around {
		if town = cmp.Or(town, house.Community); house.Community != "" && !strings.EqualFold(house.Community, town) {
			return ""
		}
	}
	return town
}

// tellApart says where each is, of results that read the same, as the two ends of a loop road do.
func (s *search) tellApart() {
	count := map[string]int{}
	for _, r := range s.results {
		count[r.Address]++
	}
	for index, r := range s.results {
		if count[r.Address] > 1 {
			const reachM = 500
			where := calls.Spot{Lat: r.Lat, Lon: r.Lon}
			if r.Kind != AnAddress {
				where.Near = softened(s.layers[Addresses].nearest(r.at, reachM).Name)
			}
			s.results[index].Detail = "One of several: " + where.InWords()
		}
	}
}

// heart is a landmark's point or, for an area, a point that lies in it.
func (f *Feature) heart() Point {
	box := f.box()
	if at := middle([]Point{box.Min, box.Max}); f.Area && encloses(f.Parts, at) {
		return at
	}
	return f.Parts[0][0]
}
