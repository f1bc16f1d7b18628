package crs

import "math"

// The formulas are those of IOGP Guidance Note 7-2.

const (
	degree = math.Pi / 180
	grs80A = 6378137
	grs80F = 1 / 298.257222101
)

type method string

const (
	transverseMercator method = "tmerc"
	lambert            method = "lcc"
	albers             method = "aea"
	obliqueFromOrigin  method = "omerc-a" // the false origin is at the natural origin, as in Alaska's zone 1
	obliqueFromCenter  method = "omerc-b"
	webMercator        method = "webmerc"
)

// inverse gives a longitude and a latitude in radians.
type inverse func(x, y float64) (lon, lat float64)

// projection has its angles in degrees, and its lengths in meters.
type projection struct {
	method                 method
	a, f                   float64 // the ellipsoid
	unit                   float64 // of the coordinates
	lat0, lon0, lat1, lat2 float64
	scale, east, north     float64
	azimuth, skew          float64
}

func (p projection) inverse() inverse {
	e := ellipse(math.Sqrt(p.f * (2 - p.f)))
	var centered inverse
	switch p.method {
	case transverseMercator:
		centered = p.transverse(e)
	case lambert:
		centered = p.conformalConic(e)
	case albers:
		centered = p.equalAreaConic(e)
	case obliqueFromOrigin, obliqueFromCenter:
		centered = p.oblique(e)
	case webMercator:
		centered = func(x, y float64) (float64, float64) { return x / p.a, math.Atan(math.Sinh(y / p.a)) }
	}
	return func(x, y float64) (float64, float64) {
		lon, lat := centered(x*p.unit-p.east, y*p.unit-p.north)
		if math.Abs(lon) > math.Pi {
			return math.NaN(), math.NaN()
		}
		return lon + p.lon0*degree, lat
	}
}

// ellipse is an eccentricity.
type ellipse float64

// isometric is the isometric latitude: the northing on a Mercator map of radius 1.
func (e ellipse) isometric(lat float64) float64 {
	return math.Asinh(math.Tan(lat)) - float64(e)*math.Atanh(float64(e)*math.Sin(lat))
}

// latitude undoes isometric. Each round gains more than two digits.
func (e ellipse) latitude(isometric float64) float64 {
	sine := math.Tanh(isometric)
	for range 4 {
		sine = math.Tanh(isometric + float64(e)*math.Atanh(float64(e)*sine))
	}
	return math.Asin(sine)
}

// parallel is the radius of a parallel, where the equator's is 1.
func (e ellipse) parallel(lat float64) float64 {
	s := float64(e) * math.Sin(lat)
	return math.Cos(lat) / math.Sqrt(1-s*s)
}

// area is in proportion to the area between the equator and a parallel.
func (e ellipse) area(lat float64) float64 {
	s := float64(e) * math.Sin(lat)
	return float64(1-e*e) * (math.Sin(lat)/(1-s*s) + math.Atanh(s)/float64(e))
}

// transverse uses Krüger's series, whose third order is true to a millimeter.
func (p projection) transverse(e ellipse) inverse {
	n := p.f / (2 - p.f)
	radius := p.scale * p.a / (1 + n) * (1 + n*n/4)
	forward := [...]float64{n/2 - 2*n*n/3 + 5*n*n*n/16, 13*n*n/48 - 3*n*n*n/5, 61 * n * n * n / 240}
	back := [...]float64{n/2 - 2*n*n/3 + 37*n*n*n/96, n*n/48 + n*n*n/15, 17 * n * n * n / 480}
	conformal := math.Atan(math.Sinh(e.isometric(p.lat0 * degree)))
	origin := conformal
	for index, term := range forward {
		origin += term * math.Sin(2*float64(index+1)*conformal)
	}
	return func(x, y float64) (float64, float64) {
		east, north := x/radius, y/radius+origin
		if math.Abs(north) > math.Pi/2 {
			return math.NaN(), math.NaN()
		}
		eta, xi := east, north
		for index, term := range back {
			k := 2 * float64(index+1)
			xi -= term * math.Sin(k*north) * math.Cosh(k*east)
			eta -= term * math.Cos(k*north) * math.Sinh(k*east)
		}
		return math.Atan2(math.Sinh(eta), math.Cos(xi)), e.latitude(math.Atanh(math.Sin(xi) / math.Cosh(eta)))
	}
}

func (p projection) conformalConic(e ellipse) inverse {
	lat1, lat2 := p.lat1*degree, p.lat2*degree
	n := math.Sin(lat1)
	if math.Abs(lat1-lat2) > 1e-9 {
		n = math.Log(e.parallel(lat1)/e.parallel(lat2)) / (e.isometric(lat2) - e.isometric(lat1))
	}
	equator := p.a * p.scale * e.parallel(lat1) / n * math.Exp(n*e.isometric(lat1))
	origin, sign := equator*math.Exp(-n*e.isometric(p.lat0*degree)), math.Copysign(1, n)
	return func(x, y float64) (float64, float64) {
		return math.Atan2(sign*x, sign*(origin-y)) / n, e.latitude(-math.Log(sign*math.Hypot(x, origin-y)/equator) / n)
	}
}

func (p projection) equalAreaConic(e ellipse) inverse {
	lat1, lat2 := p.lat1*degree, p.lat2*degree
	m1, m2, n := e.parallel(lat1), e.parallel(lat2), math.Sin(lat1)
	if math.Abs(lat1-lat2) > 1e-9 {
		n = (m1*m1 - m2*m2) / (e.area(lat2) - e.area(lat1))
	}
	c := m1*m1 + n*e.area(lat1)
	origin, sign := p.a*math.Sqrt(c-n*e.area(p.lat0*degree))/n, math.Copysign(1, n)
	pole, e2 := e.area(math.Pi/2), float64(e*e)
	return func(x, y float64) (float64, float64) {
		r := math.Hypot(x, origin-y) * n / p.a
		authalic := math.Asin((c - r*r) / n / pole)
		return math.Atan2(sign*x, sign*(origin-y)) / n, authalic + (e2/3+31*e2*e2/180+517*e2*e2*e2/5040)*math.Sin(2*authalic) +
			(23*e2*e2/360+251*e2*e2*e2/3780)*math.Sin(4*authalic) + 761*e2*e2*e2/45360*math.Sin(6*authalic)
	}
}

// oblique is Hotine's oblique Mercator.
func (p projection) oblique(e ellipse) inverse {
	lat, e2 := p.lat0*degree, float64(e*e)
	sin, cos := math.Sincos(lat)
	b := math.Sqrt(1 + e2*math.Pow(cos, 4)/(1-e2))
	a := p.a * b * p.scale * math.Sqrt(1-e2) / (1 - e2*sin*sin)
	d := max(1, b*math.Sqrt(1-e2)/(cos*math.Sqrt(1-e2*sin*sin)))
	g := math.Copysign(math.Sqrt(d*d-1), lat)
	logH := math.Log(d+g) - b*e.isometric(lat)
	gamma := math.Asin(math.Sin(p.azimuth*degree) / d)
	origin, center := -math.Asin(max(-1, min(1, g*math.Tan(gamma))))/b, 0.0
	if p.method == obliqueFromCenter {
		center = a / b * math.Atan(g/math.Abs(math.Cos(p.azimuth*degree)))
	}
	sinSkew, cosSkew := math.Sincos(p.skew * degree)
	sinGamma, cosGamma := math.Sincos(gamma)
	return func(x, y float64) (float64, float64) {
		across, along := b/a*(x*cosSkew-y*sinSkew), b/a*(y*cosSkew+x*sinSkew+center)
		s, v := -math.Sinh(across), math.Sin(along)
		u := (v*cosGamma + s*sinGamma) / math.Cosh(across)
		return origin - math.Atan2(s*cosGamma-v*sinGamma, math.Cos(along))/b, e.latitude((math.Atanh(u) - logH) / b)
	}
}
