package sim

import (
	"encoding/xml"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/trunk"
)

const (
	heldSpace        = "urn:ietf:params:xml:ns:geopriv:held"
	maxHELDRequest   = 16 << 10
	requestsRecalled = 1000
)

// LocationServer answers HELD requests (RFC 6753) and serves additional data, by plain HTTP on loopback.
type LocationServer struct {
	url    string
	server *http.Server

	mu       sync.Mutex
	phones   map[string]func() Whereabouts
	blocks   map[string]trunk.Part
	requests []string
}

// Whereabouts is what a location server knows of a phone. The zero value is nothing.
type Whereabouts struct {
	Lat, Lon, UncertaintyM float64
	SpeedMPS, HeadingDeg   float64 // said only of a phone that moves
	Method                 string  // GPS if empty; Cell for a tower
	At                     time.Time
}

// NewLocationServer listens on a free port.
func NewLocationServer() (*LocationServer, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	s := &LocationServer{url: "http://" + listener.Addr().String(), phones: map[string]func() Whereabouts{}, blocks: map[string]trunk.Part{}}
	routes := http.NewServeMux()
	routes.HandleFunc("GET /location/{name}", s.serveLocation)
	routes.HandleFunc("POST /location/{name}", s.serveLocation)
	routes.HandleFunc("GET /data/{name}", s.serveBlock)
	s.server = &http.Server{Handler: routes, ReadTimeout: 10 * time.Second}
	go func() { _ = s.server.Serve(listener) }() // it ends with Close
	return s, nil
}

// Close stops the server at once.
func (s *LocationServer) Close() { _ = s.server.Close() }

// Track gives the header of a call whose location is asked of where at each request.
func (s *LocationServer) Track(name string, where func() Whereabouts) trunk.Header {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.phones[name] = where
	return trunk.Header{Name: "Geolocation", Value: "<" + s.url + "/location/" + name + ">"}
}

// Keep gives the header of a call with a block of additional data, of a kind such as Comment or VEDS.
func (s *LocationServer) Keep(name, kind, block string) trunk.Header {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.blocks[name] = trunk.Part{ContentType: "application/EmergencyCallData." + kind + "+xml", Body: []byte(block)}
	return trunk.Header{Name: "Call-Info", Value: "<" + s.url + "/data/" + name + ">;purpose=EmergencyCallData." + kind}
}

// Requests has the responseTime of each of the latest HELD requests.
func (s *LocationServer) Requests() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.requests)
}

func (s *LocationServer) serveLocation(w http.ResponseWriter, r *http.Request) {
	var request struct {
		XMLName      xml.Name `xml:"urn:ietf:params:xml:ns:geopriv:held locationRequest"`
		ResponseTime string   `xml:"responseTime,attr"`
	}
	if r.Method == http.MethodPost && !strings.HasPrefix(r.Header.Get("Content-Type"), "application/held+xml") {
		http.Error(w, "a HELD request is application/held+xml", http.StatusUnsupportedMediaType)
		return
	}
	garbled := r.Method == http.MethodPost && xml.NewDecoder(io.LimitReader(r.Body, maxHELDRequest)).Decode(&request) != nil
	s.mu.Lock()
	where := s.phones[r.PathValue("name")]
	s.requests = append(s.requests[max(0, len(s.requests)+1-requestsRecalled):], request.ResponseTime)
	s.mu.Unlock()
	if where == nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", "application/held+xml;charset=utf-8")
	switch now := where(); {
	case garbled:
		fmt.Fprintf(w, `%s<error xmlns=%q code="xmlError"/>`, xml.Header, heldSpace)
	case now == Whereabouts{}:
		fmt.Fprintf(w, `%s<error xmlns=%q code="locationUnknown"/>`, xml.Header, heldSpace)
	default:
		fmt.Fprintf(w, `%s<locationResponse xmlns=%q>%s</locationResponse>`, xml.Header, heldSpace, now.PIDF())
	}
}

func (s *LocationServer) serveBlock(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	block, found := s.blocks[r.PathValue("name")]
	s.mu.Unlock()
	if !found {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", block.ContentType)
	_, _ = w.Write(block.Body) // the center has gone
}

// PIDF is the location as a PIDF-LO document.
func (w Whereabouts) PIDF() string {
	motion, timestamp, method := "", "", "GPS"
	if w.SpeedMPS > 0 {
		motion = fmt.Sprintf(`<Dynamic xmlns="urn:ietf:params:xml:ns:pidf:geopriv10:dynamic"><speed>%.1f</speed><heading>%.0f</heading></Dynamic>`, w.SpeedMPS, w.HeadingDeg)
	}
	if !w.At.IsZero() {
		timestamp = "<timestamp>" + w.At.UTC().Format(time.RFC3339) + "</timestamp>"
	}
	if w.Method != "" {
		method = w.Method
	}
	return fmt.Sprintf(`<presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:gp="urn:ietf:params:xml:ns:pidf:geopriv10"
 xmlns:gs="http://www.opengis.net/pidflo/1.0" xmlns:gml="http://www.opengis.net/gml" entity="pres:caller@example.com">
<tuple id="fix"><status><gp:geopriv><gp:location-info><gs:Circle srsName="urn:ogc:def:crs:EPSG::4326"><gml:pos>%.6f %.6f</gml:pos>
<gs:radius uom="urn:ogc:def:uom:EPSG::9001">%g</gs:radius></gs:Circle>%s</gp:location-info><gp:usage-rules/><gp:method>%s</gp:method>
</gp:geopriv></status>%s</tuple></presence>`, w.Lat, w.Lon, w.UncertaintyM, motion, method, timestamp)
}
