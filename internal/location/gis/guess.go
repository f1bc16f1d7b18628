package gis

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/location/gis/mapfile"
)

// guesser gives the columns of a file their roles.
type guesser struct {
	kind    Kind
	roles   []Role
	columns []*column
	fields  map[string][]*column // by role. One that is there is settled, even with no column.
	notes   []string
}

// Names that tell of something other than this feature's own address.
var (
	otherThings = regexp.MustCompile(`^(old|alt|alias|prev|former|cross|xst|own|mail|from|to[^w]|near|lst|lgcy|legacy|last|edit|creat|unit|apt|sub)|` +
		`owner|alias|editor|comment|source|(old|alt|guid|objectid|uid|fips)$`)
	notHouseNumbers = regexp.MustCompile(`id$|^fid|zip|post|code|key|pin|parcel|year|esn|esz|seq|rec|row|index|lot|block|tract|route`)
	notTowns        = regexp.MustCompile(`co?u?nty|cty|^co|typ|use|stat|class|desc|code|method|place?ment`)
	zipName         = regexp.MustCompile(`zip|post(al)?cod`)
	notStreetSides  = regexp.MustCompile(`side|fac(e|ing)|way|travel|flow|parity|^oe|bound|status|flag|zon(e|ing)|dist|sector|area|region|grid|twp|range|rng|town|action|class|use|type|bldg|build|wing`)
)

func (g *guesser) settle(role string, columns ...*column) {
	g.fields[role] = columns
	for _, c := range columns {
		c.taken = true
	}
}

func (g *guesser) open(role string) bool {
	_, settled := g.fields[role]
	return !settled && slices.ContainsFunc(g.roles, func(r Role) bool { return r.Key == role })
}

func (g *guesser) first(role string) *column {
	if len(g.fields[role]) == 0 {
		return nil
	}
	return g.fields[role][0]
}

// free lists the columns that have values and no role, and pass a test.
func (g *guesser) free(is func(*column) bool) []*column {
	return slices.DeleteFunc(slices.Clone(g.columns), func(c *column) bool { return c.taken || c.filled == 0 || !is(c) })
}

// guess goes by the names that standards give, then by likely names, and last by values alone.
func (g *guesser) guess() {
	for _, known := range []bool{true, false} {
		for _, role := range g.roles {
			if g.open(role.Key) {
				g.byName(role, known)
			}
		}
	}
	g.byValues()
}

func (g *guesser) byName(role Role, known bool) {
	names := role.likely
	if known {
		names = role.known
	}
	var found []*column
	for _, name := range names() {
		for _, c := range g.free(func(c *column) bool {
			return name.MatchString(c.plain) && (role.fits == nil || role.fits(c) || known && isSurely(role.Key, c))
		}) {
			if !slices.Contains(found, c) && (known || g.mayBe(role.Key, c)) && !c.numbersRows() {
				found = append(found, c)
			}
		}
	}
	if !known {
		found = found[:min(1, len(found))]
	}
	if len(found) > 0 {
		g.settle(role.Key, found...)
	}
}

// isSurely trusts a standard name over values that a county spells its own way, since to drop a part would make two streets one.
func isSurely(role string, c *column) bool {
	const shortest = 4 // SD may be a school district
	return len(c.plain) >= shortest && c.hasNames() && (strings.HasSuffix(role, "-direction") && !areTypes(c) || role == "type" && !areDirections(c))
}

// mayBe rules out a column whose name is only like a role's.
func (g *guesser) mayBe(role string, c *column) bool {
	switch {
	case strings.HasPrefix(role, "from-"), strings.HasPrefix(role, "to-"):
		return true
	case role == "community" && c.plain == "cty": // the county
		return false
	case role == "name" && !c.hasNames(), role == "community" && g.kind == Roads && sideMark.MatchString(c.plain):
		return false
	}
	return !otherThings.MatchString(c.plain)
}

var sideMark = regexp.MustCompile(`^(l|r)|(l|r|left|right)$`)

func (c *column) hasNames() bool { return c.share(hasLetter) >= 0.6 }

// take gives an open role the first free column that passes a test, and says so, since no name vouches for it.
func (g *guesser) take(role string, is func(*column) bool) {
	found := g.free(func(c *column) bool { return g.open(role) && !otherThings.MatchString(c.plain) && is(c) })
	if len(found) == 0 {
		return
	}
	g.settle(role, found[0])
	label := g.roles[slices.IndexFunc(g.roles, func(r Role) bool { return r.Key == role })].Label
	g.notes = append(g.notes, "The field "+found[0].name+" was chosen by its values for: "+label+".")
}

func (g *guesser) byValues() {
	g.take("x", atLeast(0.5, func(value string) bool { _, isPoint := mapfile.PointInText(value); return isPoint }))
	// In North America a longitude is the negative one.
	degreesFrom := func(least, most float64) func(*column) bool {
		return atLeast(0.9, func(value string) bool {
			number, _ := mapfile.Coordinate(value)
			return number > least && number < most && strings.ContainsAny(value, ".,")
		})
	}
	if x, y := g.free(degreesFrom(-180, -50)), g.free(degreesFrom(13, 72)); len(x) == 1 && len(y) == 1 && g.open("x") && g.open("y") {
		g.take("x", func(c *column) bool { return c == x[0] })
		g.take("y", func(c *column) bool { return c == y[0] })
	}
	switch g.kind {
	case Addresses, Roads:
		g.streetByValues()
		g.houseByValues()
	case Police, Fire, EMS, Landmarks:
		// With several to choose from, a wrong agency could take a transfer.
		if named := g.free(func(c *column) bool { return c.hasNames() && !otherThings.MatchString(c.plain) }); len(named) == 1 {
			g.take("name", func(c *column) bool { return c == named[0] })
		}
	}
	if g.kind == Addresses || g.kind == Roads || g.kind == Landmarks {
		g.directionsByPlace()
	}
}

func (g *guesser) lacks(roles ...string) bool {
	return !slices.ContainsFunc(roles, func(role string) bool { return g.first(role) != nil })
}

func (g *guesser) streetByValues() {
	if name := g.first("street-name"); g.lacks("street") && (name == nil || name.share(endsAsStreet) < 0.6) {
		g.take("type", func(c *column) bool { return c.share(isType) >= 0.8 && (!areStates(c) || c.distinct() > 1) })
	}
	if kind := g.first("type"); kind != nil && g.lacks("street") {
		g.take("street-name", func(c *column) bool {
			return c.index == kind.index-1 && c.hasNames() && areStreets(c) && !areDirections(c)
		})
	}
	if g.lacks("street", "street-name", "name") {
		g.take("street", func(c *column) bool { return c.share(endsAsStreet) >= 0.6 && areStreets(c) })
	}
}

func (g *guesser) houseByValues() {
	if g.lacks("number") || g.lacks("street", "street-name") {
		g.take("address", func(c *column) bool {
			return c.share(func(value string) bool { return isAddress(value) && slices.ContainsFunc(strings.Fields(value), isType) }) >= 0.6
		})
	}
	g.take("number-suffix", atLeast(0.5, func(value string) bool { return value == "1/2" || value == "½" }))
	// A town stands before its state or ZIP code. With an ESN calls are placed anyway, and a wrong town would stop that.
	g.take("community", func(c *column) bool {
		if g.kind != Addresses || !g.lacks("esn") || c.index+1 == len(g.columns) || notTowns.MatchString(c.plain) {
			return false
		}
		next := g.columns[c.index+1]
		return (next == g.first("state") || zipName.MatchString(next.plain)) && c.distinct()*3 <= len(c.values) && areTowns(c) && !areStates(c) && c.share(hasDigit) == 0
	})
	for _, street := range slices.Concat(g.fields["street-name"], g.fields["street"]) {
		g.take("number", func(c *column) bool {
			return g.lacks("address") && c.index < street.index && c.index >= street.index-3 && areHouseNumbers(c) && !notHouseNumbers.MatchString(c.plain) && !c.counts()
		})
	}
}

// numbersRows tells a spreadsheet's "No." from a house number.
func (c *column) numbersRows() bool {
	return slices.Contains([]string{"number", "num", "no"}, c.plain) && c.values[0] == "1" && c.distinct() > 2 && c.counts()
}

// counts reports a column of row numbers, or of one number.
func (c *column) counts() bool {
	rising := 0
	for index := 1; index < len(c.values); index++ {
		before, _ := strconv.Atoi(c.values[index-1])
		if now, _ := strconv.Atoi(c.values[index]); now == before+c.stride || now == before {
			rising++
		}
	}
	return rising*10 > (len(c.values)-1)*8
}

// directionsByPlace reads any other column of directions as the street's, on the side where it stands.
// To leave one out would put 418 Oak St at 418 E Oak St.
func (g *guesser) directionsByPlace() {
	name := g.first("street-name")
	if name == nil {
		return
	}
	isOfStreet := func(c *column) bool {
		if !areDirections(c) || notStreetSides.MatchString(strings.ReplaceAll(c.plain, "roadway", "")) {
			return false
		}
		// A column of nothing but N may mean "no".
		return strings.Contains(c.plain, "dir") || c.share(func(value string) bool { return strings.EqualFold(value, "N") }) < 1 && c.share(isDirection) > 0.95 || c.index == name.index-1
	}
	g.take("pre-direction", func(c *column) bool { return isOfStreet(c) && c.index < name.index })
	// A plain "direction" comes before the name wherever its column is, unless it holds quarters of a town, such as NW.
	g.take("pre-direction", func(c *column) bool {
		quarters := c.share(func(value string) bool { return len(value) == 2 }) >= 0.5
		return isOfStreet(c) && (g.first("post-direction") != nil || strings.Contains(c.plain, "dir") && !quarters)
	})
	g.take("post-direction", isOfStreet)
	for _, c := range g.free(isOfStreet) {
		if !otherThings.MatchString(c.plain) && g.first("street") == nil {
			g.notes = append(g.notes, "The field "+c.name+" holds directions and is not used. If it is part of the street, calls may be placed on the wrong one.")
		}
	}
}
