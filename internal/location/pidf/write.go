package pidf

import (
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const (
	commentType = "application/EmergencyCallData.Comment+xml"
	inMeters    = `uom="urn:ogc:def:uom:EPSG::9001"`
	flatSystem  = `srsName="urn:ogc:def:crs:EPSG::4326"`
	solidSystem = `srsName="urn:ogc:def:crs:EPSG::4979"`
)

// place is what a PIDF-LO of our own says.
type place struct {
	civic calls.Civic
	fix   *calls.Location
	tower bool // the fix is a tower's
	at    time.Time
}

// element is empty if its text is. Its tag may have attributes.
func element(tag, text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(oneLine(text))) // a strings.Builder does not fail
	return wrap(tag, escaped.String())
}

func wrap(tag string, children ...string) string {
	content := strings.Join(children, "")
	if content == "" {
		return ""
	}
	name, _, _ := strings.Cut(tag, " ")
	return "<" + tag + ">" + content + "</" + name + ">"
}

func figure(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

// write gives one part, or none if there is nothing to say. The address and the position
// have a tuple each, since they are found in different ways (RFC 5491 3).
func (p place) write() []Part {
	tuple := func(id, info, method, timestamp string) string {
		if info == "" {
			return ""
		}
		geopriv := wrap("gp:geopriv", wrap("gp:location-info", info), "<gp:usage-rules/>", element("gp:method", method))
		return wrap(`tuple id="`+id+`"`, wrap("status", geopriv), element("timestamp", timestamp))
	}
	tuples := tuple("address", writeCivic(p.civic), "", "")
	if p.fix != nil {
		method, timestamp := p.fix.Method, ""
		if !p.at.IsZero() {
			timestamp = p.at.UTC().Format(time.RFC3339)
		}
		if p.tower {
			method = "Cell"
		}
		tuples += tuple("position", writeShape(p.fix)+writeConfidence(p.fix)+writeMotion(p.fix), method, timestamp)
	}
	if tuples == "" {
		return nil
	}
	presence := wrap(`presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:gp="urn:ietf:params:xml:ns:pidf:geopriv10" entity="pres:caller@psap.invalid"`, tuples)
	return []Part{{ContentType: locationType, Body: []byte(presence)}}
}

// writeCivic leaves a street's direction and suffix in its name, where ALI has them. To pick them out would be a guess.
func writeCivic(c calls.Civic) string {
	return wrap(`civicAddress xmlns="urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr"`,
		element("country", c.Country), element("A1", c.State), element("A2", c.County), element("A3", c.Community), element("RD", c.Street),
		element("HNO", c.HouseNumber), element("LOC", c.Location), element("NAM", c.Name), element("PC", c.PostalCode))
}

// writeShape gives any area as the circle that holds it.
func writeShape(l *calls.Location) string {
	const spaces = ` xmlns:gml="http://www.opengis.net/gml" xmlns:gs="http://www.opengis.net/pidflo/1.0" `
	flat := figure(l.Lat) + " " + figure(l.Lon)
	length := func(name string, meters float64) string { return element("gs:"+name+" "+inMeters, figure(meters)) }
	switch radius := l.UncertaintyM; {
	case !hasArea(l) && l.AltitudeM == nil:
		return wrap("gml:Point"+spaces+flatSystem, element("gml:pos", flat))
	case !hasArea(l):
		return wrap("gml:Point"+spaces+solidSystem, element("gml:pos", flat+" "+figure(*l.AltitudeM)))
	case l.AltitudeM == nil || l.AltitudeUncertaintyM == nil:
		return wrap("gs:Circle"+spaces+flatSystem, element("gml:pos", flat), length("radius", *radius))
	default:
		return wrap("gs:Ellipsoid"+spaces+solidSystem, element("gml:pos", flat+" "+figure(*l.AltitudeM)),
			length("semiMajorAxis", *radius), length("semiMinorAxis", *radius), length("verticalAxis", *l.AltitudeUncertaintyM),
			element(`gs:orientation uom="urn:ogc:def:uom:EPSG::9102"`, "0"))
	}
}

func hasArea(l *calls.Location) bool { return l.UncertaintyM != nil && *l.UncertaintyM > 0 }

// altitudeComment has the altitude that no shape can hold: that of a circle, with no word of how exact it is.
func (p place) altitudeComment() string {
	if l := p.fix; hasArea(l) && l.AltitudeM != nil && l.AltitudeUncertaintyM == nil {
		return fmt.Sprintf("Altitude %s m above the WGS 84 ellipsoid", figure(*l.AltitudeM))
	}
	return ""
}

func writeConfidence(l *calls.Location) string {
	if l.Confidence == nil || *l.Confidence <= 0 || *l.Confidence >= 100 { // RFC 7459 has no room for certainty
		return ""
	}
	return element(`confidence xmlns="urn:ietf:params:xml:ns:geopriv:conf"`, figure(*l.Confidence))
}

func writeMotion(l *calls.Location) string {
	known := func(name string, value *float64) string {
		if value == nil {
			return ""
		}
		return element(name, figure(*value))
	}
	return wrap(`Dynamic xmlns="urn:ietf:params:xml:ns:pidf:geopriv10:dynamic"`, known("speed", l.SpeedMPS), known("heading", l.HeadingDeg))
}

// writeComments gives one block (RFC 7852 4.5), or none if all are empty.
func writeComments(comments []string) []Part {
	var elements string
	for _, comment := range comments {
		elements += element("Comment", comment)
	}
	if elements == "" {
		return nil
	}
	block := wrap(`EmergencyCallData.Comment xmlns="urn:ietf:params:xml:ns:EmergencyCallData:Comment"`,
		element("DataProviderReference", "transfer@psap.invalid"), elements)
	return []Part{{ContentType: commentType, Body: []byte(block)}}
}
