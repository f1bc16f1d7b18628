package config

import (
	"strings"
	"testing"
)

func TestRecordsTableNamesEachMistake(t *testing.T) {
	for line, want := range map[string]string{
		`shifts = [{name = "A", starts = "06:00"}, {name = "B", starts = "18:45"}]`: "",
		`shifts = [{name = "A", starts = "06:10"}]`:                                 "quarter of an hour",
		`shifts = [{name = "A", starts = "noon"}]`:                                  "quarter of an hour",
		`shifts = [{name = "A", starts = "06:00"}, {name = "B", starts = "06:00"}]`: "used twice",
		`printers = [{link = "tcp://127.0.0.1:9100"}]`:                              "records.printers.name",
		`printers = [{name = "hall", link = "lpt1"}]`:                               "tcp://",
		`live_ports = ["serial:///dev/ttyS1", "serial:///dev/ttyS1?baud=1200"]`:     "used twice",
		`schedule = ["daily"]`:                                                      "hour, shift, day, week, month",
		`formats = ["pdf"]`:                                                         "xlsx, csv",
	} {
		_, err := Parse(strings.NewReader("[records]\n" + line))
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", line, err, want)
		}
	}
}
