package sim

import (
	"bufio"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/ali"
)

func TestALIHostChecksEachMessage(t *testing.T) {
	host, err := NewALIHost(func(string) (Subscriber, bool) { return Subscriber{}, false })
	if err != nil {
		t.Fatal(err)
	}
	defer host.Close()
	conn, err := net.Dial("tcp", strings.TrimPrefix(host.Links()[1], "tcp://"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	_, _ = conn.Write([]byte("H\r802555014203015\rHELLO\r5555014203011\r"))
	got, err := bufio.NewReader(conn).ReadString('\x03')
	if want := "\x06\x15\x15\x06\x02903603-555-0142 No Record Found\x03"; got != want {
		t.Fatalf("got %q, %v, want %q", got, err, want)
	}
	if got := host.Requests(); !slices.Equal(got, []string{"5555014203011"}) {
		t.Fatalf("it lists %q", got)
	}
}

func TestSubscriberRecordFitsFormat30W(t *testing.T) {
	s := Subscriber{
		Class: "WPH2", Name: "EXAMPLE WIRELESS", HouseNumber: "9", Direction: "NE", Street: "OLD COUNTY TURNPIKE EXTENSION",
		Community: "FERNHOLLOW", State: "VT", ESN: "431", Callback: "8025550142", Fire: "VERIFY FD",
		Lat: 44.26011, Lon: -72.575386, UncertaintyM: 1200,
	}
	format, _ := ali.FormatNamed("30W")
	a := format.Parse(s.record("8025550100", time.Now()))
	got := []string{a.Fault, a.Number, a.Address(), a.Community, a.ESN, a.Callback, a.Police, a.Fire}
	want := []string{"", "8025550100", "9 NE " + s.Street, s.Community, "00431", s.Callback, "", s.Fire}
	if !slices.Equal(got, want) || *a.Lat != s.Lat || *a.Lon != s.Lon || *a.UncertaintyM != s.UncertaintyM {
		t.Fatalf("got %+v", a)
	}
}
