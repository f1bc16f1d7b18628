package pidf

import (
	"regexp"
	"strings"
)

// sexagesimal is how RFC 4119 writes a latitude or longitude: 37:46:30N.
var sexagesimal = regexp.MustCompile(`^(\d{1,3}(?:\.\d+)?)(?::([0-5]?\d(?:\.\d+)?))?(?::([0-5]?\d(?:\.\d+)?))?([NSEW])$`)

// readCenter takes RFC 5491's pos, or the coordinates that RFC 4119 had before it.
func readCenter(shape *node) ([]float64, error) {
	n := first(shape.all("pos", "coordinates"))
	switch text := strings.ToUpper(n.text()); {
	case strings.ContainsAny(text, "NSW:"):
		return byHemisphere(strings.Fields(strings.ReplaceAll(text, ",", " ")))
	case strings.Contains(text, ","):
		return commaFigures(text)
	}
	return numbers(n)
}

// commaFigures wants a decimal point in both degrees, since "44,26" may be one figure with a decimal comma.
func commaFigures(text string) (figures []float64, err error) {
	for word := range strings.SplitSeq(text, ",") {
		figure, err := number(strings.TrimSpace(word))
		if err != nil || len(figures) < 2 && !strings.Contains(word, ".") {
			return nil, errCoordinates
		}
		figures = append(figures, figure)
	}
	return figures, nil
}

// byHemisphere goes by the letters, so the two may come in either order.
func byHemisphere(words []string) ([]float64, error) {
	if len(words) != 2 {
		return nil, errCoordinates
	}
	axes := map[bool]float64{}
	for _, word := range words {
		match := sexagesimal.FindStringSubmatch(word)
		if match == nil {
			return nil, errCoordinates
		}
		degrees := 0.0
		for i, perDegree := range []float64{1, 60, 3600} {
			part, _ := number(match[1+i]) // one that is left out is zero
			degrees += part / perDegree
		}
		if match[4] == "S" || match[4] == "W" {
			degrees = -degrees
		}
		axes[match[4] == "N" || match[4] == "S"] = degrees
	}
	if len(axes) != 2 {
		return nil, errCoordinates
	}
	return []float64{sixDecimals(axes[true]), sixDecimals(axes[false])}, nil
}
