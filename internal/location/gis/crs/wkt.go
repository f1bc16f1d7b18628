package crs

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// MaxText bounds a system's well-known text.
const MaxText = 32 << 10

var errDamaged = errors.New("its well-known text is damaged")

// node is KEYWORD["name", 1, 2, CHILD[...]].
type node struct {
	keyword, name string
	numbers       []float64
	children      []*node
}

var wktToken = regexp.MustCompile(`"[^"]*"|\w+\s*\[|\]|[^\s,\[\]"]+`)

func parseTree(text string) (*node, error) {
	if len(text) > MaxText {
		return nil, errDamaged
	}
	open := []*node{{}}
	for _, token := range wktToken.FindAllString(text, -1) {
		inner := open[len(open)-1]
		switch {
		case token[0] == '"':
			inner.name = cmp.Or(inner.name, strings.Trim(token, `"`))
		case strings.HasSuffix(token, "["):
			child := &node{keyword: strings.ToUpper(strings.TrimSpace(token[:len(token)-1]))}
			inner.children, open = append(inner.children, child), append(open, child)
		case token == "]":
			if open = open[:len(open)-1]; len(open) == 0 {
				return nil, errDamaged
			}
		default:
			if number, err := strconv.ParseFloat(token, 64); err == nil {
				inner.numbers = append(inner.numbers, number)
			}
		}
	}
	if len(open) != 1 {
		return nil, errDamaged
	}
	return open[0], nil
}

// child is the first node just below with one of the keywords, or else an empty node.
func (n *node) child(keywords ...string) *node {
	if at := slices.IndexFunc(n.children, func(c *node) bool { return slices.Contains(keywords, c.keyword) }); at >= 0 {
		return n.children[at]
	}
	return &node{}
}

// find is child at any depth.
func (n *node) find(keywords ...string) *node {
	for _, c := range n.children {
		if slices.Contains(keywords, c.keyword) {
			return c
		}
		if found := c.find(keywords...); found.keyword != "" {
			return found
		}
	}
	return &node{}
}

func (n *node) number(index int) float64 {
	if index < len(n.numbers) {
		return n.numbers[index]
	}
	return 0
}

func (n *node) unit() float64 { return n.child("UNIT", "LENGTHUNIT", "ANGLEUNIT").number(0) }

var notAlphanumeric = regexp.MustCompile(`[^a-z0-9]`)

func (n *node) plainName() string {
	return notAlphanumeric.ReplaceAllString(strings.ToLower(n.name), "")
}

// parseWKT reads Esri's text, and both versions of OGC's.
func parseWKT(text string) (System, error) {
	tree, err := parseTree(text)
	if err != nil {
		return System{}, err
	}
	system := tree.find("PROJCS", "PROJCRS", "GEOGCS", "GEOGCRS", "GEODCRS")
	shape := system.find("SPHEROID", "ELLIPSOID")
	if len(shape.numbers) < 2 {
		return System{}, errors.New("its well-known text names no place on the earth")
	}
	name := fmt.Sprintf("%.100s", strings.ToValidUTF8(strings.ReplaceAll(system.name, "_", " "), "?"))
	p := projection{a: shape.number(0), f: 1 / shape.number(1), method: methodOf(system)}
	if !onOurDatum(system, p) {
		return System{}, fmt.Errorf("%s is on another datum than NAD 83 or WGS 84", name)
	}
	shift := shiftedDatum.MatchString(system.find("DATUM").plainName())
	if !strings.HasPrefix(system.keyword, "PROJ") {
		return System{Name: Degrees.Name, shift: shift}, nil
	}
	if p.method == "" {
		return System{}, fmt.Errorf("%s uses the projection %.60q, which is not known here", name, system.find("PROJECTION", "METHOD").name)
	}
	if err := p.readParameters(system); err != nil {
		return System{}, fmt.Errorf("%s %w", name, err)
	}
	return System{Name: name, inverse: p.inverse(), shift: shift}, nil
}

// onOurDatum goes by the ellipsoid, since datums have many spellings. Counties in Minnesota and Wisconsin enlarge it.
func onOurDatum(system *node, p projection) bool {
	base, shift := system.find("GEOGCS"), system.find("TOWGS84")
	if system.keyword == "GEOGCS" {
		base = system
	}
	return p.a >= grs80A && p.a < grs80A+1000 && (math.Abs(1/p.f-1/grs80F) < 0.05 || p.method == webMercator) &&
		system.find("PRIMEM").number(0) == 0 && math.Abs(cmp.Or(base.unit(), degree)/degree-1) < 1e-6 &&
		math.Abs(shift.number(0))+math.Abs(shift.number(1))+math.Abs(shift.number(2)) < 10
}

var webMercatorName = regexp.MustCompile(`pseudomercator|webmercator|popularvisuali|googlemaps`)

func methodOf(system *node) method {
	switch name := system.find("PROJECTION", "METHOD").plainName(); name {
	case "transversemercator", "gausskruger":
		return transverseMercator
	case "lambertconformalconic", "lambertconformalconic1sp", "lambertconformalconic2sp", "lambertconicconformal1sp", "lambertconicconformal2sp":
		return lambert
	case "albers", "albersconicequalarea", "albersequalarea":
		return albers
	case "hotineobliquemercator", "hotineobliquemercatorvarianta", "hotineobliquemercatorazimuthnaturalorigin", "rectifiedskeworthomorphicnaturalorigin":
		return obliqueFromOrigin
	case "hotineobliquemercatorvariantb", "hotineobliquemercatorazimuthcenter", "rectifiedskeworthomorphiccenter":
		return obliqueFromCenter
	case "mercatorauxiliarysphere", "popularvisualisationpseudomercator":
		return webMercator
	case "mercator", "mercator1sp":
		if webMercatorName.MatchString(system.plainName()) {
			return webMercator
		}
	}
	return ""
}

func (p *projection) readParameters(system *node) error {
	if p.unit = cmp.Or(system.unit(), system.child("AXIS").unit()); p.unit <= 0 {
		return errors.New("does not say whether it is in feet or meters")
	}
	unset := math.NaN()
	p.scale, p.lon0, p.lat1, p.lat2, p.skew = 1, unset, unset, unset, unset
	for _, parameter := range slices.Concat(system.children, system.child("CONVERSION").children) {
		if parameter.keyword != "PARAMETER" {
			continue
		}
		value := parameter.number(0)
		angle, length := value*cmp.Or(parameter.unit(), degree)/degree, value*cmp.Or(parameter.unit(), p.unit)
		switch name := parameter.plainName(); {
		case len(parameter.numbers) != 1:
			return errors.New("has a damaged parameter")
		case strings.Contains(name, "easting"):
			p.east = length
		case strings.Contains(name, "northing"):
			p.north = length
		case strings.HasPrefix(name, "scalefactor"):
			p.scale = value
		case name == "standardparallel1", name == "latitudeof1ststandardparallel":
			p.lat1 = angle
		case name == "standardparallel2", name == "latitudeof2ndstandardparallel":
			p.lat2 = angle
		case strings.HasPrefix(name, "latitudeof"):
			p.lat0 = angle
		case strings.HasPrefix(name, "longitudeof"), name == "centralmeridian":
			p.lon0 = angle
		case strings.HasPrefix(name, "azimuth"):
			p.azimuth = angle
		case strings.Contains(name, "rectified"), name == "xyplanerotation":
			p.skew = angle
		case value != 0: // to pass over it would move every point
			return fmt.Errorf("has the parameter %.60q, which is not known here", parameter.name)
		}
	}
	or := func(value, otherwise float64) float64 {
		if math.IsNaN(value) {
			return otherwise
		}
		return value
	}
	p.lat1 = or(p.lat1, p.lat0)
	p.lat2, p.skew = or(p.lat2, p.lat1), or(p.skew, p.azimuth)
	if math.IsNaN(p.lon0) {
		return errors.New("has no central meridian")
	}
	return nil
}
