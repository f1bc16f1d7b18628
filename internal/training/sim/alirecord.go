package sim

import (
	"fmt"
	"strings"
	"time"
)

// Subscriber is what the simulated ALI host knows of one number.
type Subscriber struct {
	Class, Name                    string
	HouseNumber, Direction, Street string
	Location, Community, State     string
	ESN                            string
	Callback                       string // ten digits; it takes the place of Location
	Police, Fire, EMS              string
	Lat, Lon, UncertaintyM         float64
	Raw                            string // if set, it is sent as the whole record
}

// record lays a subscriber out as Format 30W.
func (s Subscriber) record(number string, now time.Time) string {
	if s.Raw != "" {
		return s.Raw
	}
	street := []rune(fmt.Sprintf("%-42.42s", s.Street))
	location, position := s.Location, ""
	if len(s.Callback) == 10 {
		location = fmt.Sprintf("CALLBK=(%s)%s-%s", s.Callback[:3], s.Callback[3:6], s.Callback[6:])
	}
	if s.Lat != 0 || s.Lon != 0 {
		position = fmt.Sprintf("%+010.6f  %+011.6f %6.0f", s.Lat, s.Lon, s.UncertaintyM)
	}
	return strings.Join([]string{
		"",
		fmt.Sprintf("(%s) %s-%s %-4.4s %s", number[:3], number[3:6], number[6:], s.Class, now.Format("01/02 15:04")),
		fmt.Sprintf("%-28.28s", s.Name),
		fmt.Sprintf("%10.10s       P#%s", s.HouseNumber, dashed(number)),
		fmt.Sprintf("%-2.2s %s", s.Direction, string(street[:22])),
		string(street[22:]),
		fmt.Sprintf("%-20.20s  001 %05.5s", location, s.ESN),
		fmt.Sprintf("%-2.2s %-28.28s", s.State, s.Community),
		fmt.Sprintf("%18sTEL=EXMPL", ""),
		fmt.Sprintf("%-31s", position),
		"PSAP=" + s.Community,
		s.Police, s.Fire, s.EMS,
	}, "\r")
}

func dashed(number string) string { return number[:3] + "-" + number[3:6] + "-" + number[6:] }
