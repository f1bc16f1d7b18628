package pidf

import "math"

// A sphere is within 0.5 % of the Earth, far closer than any fix's uncertainty is known.
const (
	earthRadiusM = 6371008.8
	curveSteps   = 24
)

// point is a latitude and a longitude in degrees.
type point = [2]float64

func radians(degrees float64) float64 { return degrees / 180 * math.Pi }

// sixDecimals of a degree are about 0.1 m.
func sixDecimals(degrees float64) float64 { return math.Round(degrees*1e6) / 1e6 }

func rounded(lat, lon float64) point {
	return point{sixDecimals(lat), sixDecimals(math.Remainder(lon, 360))}
}

func travel(from point, bearing, meters float64) point {
	sinLat, cosLat := math.Sincos(radians(from[0]))
	sinWay, cosWay := math.Sincos(meters / earthRadiusM)
	sinTo := max(-1, min(1, sinLat*cosWay+cosLat*sinWay*math.Cos(bearing)))
	east := math.Atan2(math.Sin(bearing)*sinWay*cosLat, cosWay-sinLat*sinTo)
	return rounded(math.Asin(sinTo)*180/math.Pi, from[1]+east*180/math.Pi)
}

func distance(a, b point) float64 {
	north, east := math.Sin(radians(b[0]-a[0])/2), math.Sin(radians(b[1]-a[1])/2)
	haversine := north*north + math.Cos(radians(a[0]))*math.Cos(radians(b[0]))*east*east
	return 2 * earthRadiusM * math.Asin(math.Sqrt(max(0, min(1, haversine))))
}

func arc(center point, radius, start, sweep float64) (points []point) {
	for step := range curveSteps + 1 {
		points = append(points, travel(center, start+sweep*float64(step)/curveSteps, radius))
	}
	return points
}

func ellipseOutline(center point, major, minor, orientation float64) (points []point) {
	for step := range 2 * curveSteps {
		sin, cos := math.Sincos(math.Pi * float64(step) / curveSteps)
		along, across := major*cos, minor*sin
		points = append(points, travel(center, orientation+math.Atan2(across, along), math.Hypot(along, across)))
	}
	return points
}

// centroid works from the first corner, so that an outline may cross longitude 180.
func centroid(outline []point) point {
	origin := outline[0]
	relative := func(p point) (north, east float64) { return p[0] - origin[0], math.Remainder(p[1]-origin[1], 360) }
	var north, east, weight float64
	var south, west, northmost, eastmost float64
	for i := range outline {
		n1, e1 := relative(outline[i])
		n2, e2 := relative(outline[(i+1)%len(outline)])
		cross := e1*n2 - e2*n1
		north, east, weight = north+(n1+n2)*cross, east+(e1+e2)*cross, weight+3*cross
		south, west, northmost, eastmost = min(south, n1), min(west, e1), max(northmost, n1), max(eastmost, e1)
	}
	north, east = north/weight, east/weight
	// An outline that is flat or crosses itself has no true centroid.
	if inside := north >= south && north <= northmost && east >= west && east <= eastmost; !inside {
		north, east = (south+northmost)/2, (west+eastmost)/2
	}
	return rounded(origin[0]+north, origin[1]+east)
}
