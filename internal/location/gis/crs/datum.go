package crs

import (
	"math"
	"regexp"
)

// shiftedDatum matches the realizations of NAD 83 that PROJ, and so a county's other maps, moves by a meter or so.
var shiftedDatum = regexp.MustCompile(`(harn|highaccuracy(reference|regional)network|csrs(98)?|canadianspatialreferencesystem)$`)

// shifted applies EPSG's transformation 1901, which holds for the continent and not for the islands.
func shifted(lon, lat float64) (float64, float64) {
	if lat < 24 || lon < -141 || lon > -40 {
		return lon, lat
	}
	const (
		second     = degree / 3600
		rx, ry, rz = -0.02579 * second, -0.00965 * second, -0.01166 * second
	)
	sinLon, cosLon := math.Sincos(lon * degree)
	sinLat, cosLat := math.Sincos(lat * degree)
	// A sphere is true enough for so short a step.
	x, y, z := grs80A*cosLat*cosLon, grs80A*cosLat*sinLon, grs80A*sinLat
	dx, dy, dz := -0.991+rz*y-ry*z, 1.9072-rz*x+rx*z, 0.5129+ry*x-rx*y
	east, north := dy*cosLon-dx*sinLon, dz*cosLat-(dx*cosLon+dy*sinLon)*sinLat
	return lon + east/(grs80A*cosLat)/degree, lat + north/grs80A/degree
}
