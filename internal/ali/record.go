package ali

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

var (
	categoryMark    = regexp.MustCompile(`(LIFE DEV(?:ICE)?|AACN|VEH|ALARM) ?- ?(CTR|DIR)\b|LIFE DEVICE$`)
	foreignExchange = regexp.MustCompile(`\b(FX|FOREIGN EXCH(ANGE)?|OPX)\b`)

	latitude = regexp.MustCompile(`^[-+]?\d{1,3}\.\d+$`)
	// Without its sign a longitude could be east or west.
	longitude = regexp.MustCompile(`^[-+]\d{1,3}\.\d+$`)
	meters    = regexp.MustCompile(`^\d{1,7}(\.\d+)?$`)
	height    = regexp.MustCompile(`^[-+]?\d{1,5}(\.\d+)?$`)
)

// reading is a parsed record with what is needed to tell whose it is.
type reading struct {
	calls.ALI
	fits            bool
	pilot           string
	labeledCallback string
}

// Parse reads a record's TEXT. One that does not fit the format keeps its raw
// text and gets a Fault, but no address.
func (f *Format) Parse(text string) calls.ALI { return Formats{f}.Parse(text) }

// fit reads a record by the first of the format's layouts that fits, or says how it departs from the main one.
func (f *Format) fit(text string) (reading, error) {
	r, err := f.read(text)
	for i := 0; err != nil && i < len(f.Variants); i++ {
		if f.Variants[i] == nil {
			break // Validate has said so
		}
		if r, misfit := f.Variants[i].read(text); misfit == nil {
			return r, nil
		}
	}
	return r, err
}

func (f *Format) read(text string) (reading, error) {
	v, err := f.values(text)
	if err != nil {
		return reading{}, err
	}
	if phoneNumber(v["number"]) == "" {
		return reading{}, errors.New("it has no phone number in the right place")
	}
	r := reading{fits: true, pilot: phoneNumber(v["pilot"]), labeledCallback: phoneNumber(v["callback"])}
	r.ALI = calls.ALI{
		Status: calls.ALIFound, Raw: text,
		Number: phoneNumber(v["number"]), Class: v["class"], Name: v["name"],
		Category:    category(v["name"], v["location"], v["street"]),
		HouseNumber: squeeze(v["house_number"] + " " + v["house_suffix"]),
		Street:      squeeze(v["direction"] + " " + categoryMark.ReplaceAllString(v["street"], "")),
		Location:    v["location"], Community: v["community"], State: v["state"], ESN: v["esn"],
		Police: v["police"], Fire: v["fire"], EMS: v["ems"], Company: v["company"],
	}
	r.Lat, r.Lon, r.UncertaintyM = position(v["lat"], v["lon"], v["uncertainty_m"])
	if r.Lat != nil {
		r.Confidence = figure(strings.TrimSuffix(v["confidence"], "%"), meters, 100)
		if r.AltitudeM = figure(v["altitude_m"], height, math.Inf(1)); r.AltitudeM != nil {
			r.AltitudeUncertaintyM = figure(v["altitude_uncertainty_m"], meters, math.Inf(1))
		}
	}
	r.VerifyLocation = !r.IsFixedLine() || r.Category != "" || foreignExchange.MatchString(r.Name+" "+r.Location)
	// A wireless record's own number may be its pANI, which cannot be dialed.
	if isPhone(r.labeledCallback) {
		r.Callback = r.labeledCallback
	} else if !r.IsWireless() && isPhone(r.Number) {
		r.Callback = r.Number
	}
	return r, nil
}

func phoneNumber(text string) string {
	digits := strings.Map(func(r rune) rune {
		if strings.ContainsRune("()-. ", r) {
			return -1
		}
		return r
	}, text)
	if len(digits) != 10 || !allDigits(digits) {
		return ""
	}
	return digits
}

func category(fields ...string) string {
	for _, field := range fields {
		switch match := categoryMark.FindStringSubmatch(field); {
		case match == nil:
		case match[1] == "":
			return "LIFE DEV-DIR"
		default:
			return strings.TrimSuffix(match[1], "ICE") + "-" + match[2]
		}
	}
	return ""
}

func position(latText, lonText, uncertaintyText string) (lat, lon, uncertainty *float64) {
	lat, lon = figure(latText, latitude, 90), figure(lonText, longitude, 180)
	if lat == nil || lon == nil {
		return nil, nil, nil
	}
	return lat, lon, figure(uncertaintyText, meters, math.Inf(1))
}

// figure is nil for zero, which hosts send when they have no value.
func figure(text string, shape *regexp.Regexp, limit float64) *float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !shape.MatchString(text) || value == 0 || math.Abs(value) > limit {
		return nil
	}
	return &value
}
