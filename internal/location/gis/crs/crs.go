// Package crs turns the coordinates of a county's files into longitude and latitude.
//
// NAD 83 is within two meters of WGS 84, and but for two of its realizations is taken for it.
package crs

import (
	_ "embed"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// System is a coordinate system.
type System struct {
	Name string

	inverse inverse     // nil if coordinates are degrees already
	shift   bool        // its datum is a shiftedDatum
	area    *[4]float64 // where it is meant to be used, if that is known: west, south, east, north
}

// Degrees is longitude and latitude.
var Degrees = System{Name: "longitude and latitude"}

// Projected reports that coordinates are lengths.
func (s System) Projected() bool { return s.inverse != nil }

// ToDegrees gives the longitude and latitude of an easting and a northing. Nonsense may give NaN.
func (s System) ToDegrees(x, y float64) (lon, lat float64) {
	if s.inverse != nil {
		lon, lat = s.inverse(x, y)
		x, y = math.Remainder(lon/degree, 360), lat/degree
	}
	if s.shift {
		return shifted(x, y)
	}
	return x, y
}

// Covers is false far outside the system's zone, where feet that were taken for meters land.
func (s System) Covers(lon, lat float64) bool {
	const margin = 3 // degrees, since a state may keep all its data in one UTM zone
	if s.area == nil {
		return true
	}
	west, south, east, north := s.area[0], s.area[1], s.area[2], s.area[3]
	return lat >= south-margin && lat <= north+margin && math.Mod(lon-west+margin+720, 360) <= math.Mod(east-west+360, 360)+2*margin
}

// systems has a line for each projection: its codes, name, method, area, unit, parameters and shift. tables.py makes it.
//
//go:embed systems.tsv
var systems string

var (
	codePattern  = regexp.MustCompile(`(?i)^(?:.*\b(?:EPSG|ESRI)\b.*?\D)?(\d{4,6})$`)
	crs84Pattern = regexp.MustCompile(`(?i)CRS:?8[34]h?$`)

	degreeCodes      = strings.Fields("4326 4979 4269 4759 6318 6319 6322 6325 6783")
	webMercatorCodes = strings.Fields("3857 3785 900913 102100 102113")
)

// Parse reads a code, as in "EPSG:2264" or "urn:ogc:def:crs:EPSG::2264", or well-known text. Its errors are fit to show.
func Parse(text string) (System, error) {
	text = strings.Trim(text, "\ufeff\x00 \t\r\n")
	if strings.Contains(text, "[") {
		return parseWKT(text)
	}
	if crs84Pattern.MatchString(text) {
		return Degrees, nil
	}
	found := codePattern.FindStringSubmatch(text)
	switch {
	case found == nil:
		return System{}, fmt.Errorf("%.80q is not a code such as EPSG:2264", text)
	case slices.Contains(degreeCodes, found[1]):
		return Degrees, nil
	case found[1] == "4152", found[1] == "4617":
		return System{Name: Degrees.Name, shift: true}, nil
	case slices.Contains(webMercatorCodes, found[1]):
		return System{Name: "Web Mercator", inverse: projection{method: webMercator, unit: 1, a: grs80A}.inverse()}, nil
	}
	for line := range strings.Lines(systems) {
		if cells := strings.Split(line, "\t"); slices.Contains(strings.Fields(cells[0]), found[1]) {
			p, area := projection{method: method(cells[2]), a: grs80A, f: grs80F}, new([4]float64)
			var shift bool
			_, err := fmt.Sscan(cells[3], &area[0], &area[1], &area[2], &area[3],
				&p.unit, &p.lat0, &p.lon0, &p.lat1, &p.lat2, &p.scale, &p.east, &p.north, &p.azimuth, &p.skew, &shift)
			return System{Name: cells[1] + ", code " + found[1], inverse: p.inverse(), shift: shift, area: area}, err
		}
	}
	return System{}, fmt.Errorf("%.80s is on another datum than NAD 83 or WGS 84, or is not a North American system that is known here", text)
}
