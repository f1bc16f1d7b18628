package calls

import "time"

// Recovery is what the floor keeps so that calls outlive the process.
type Recovery struct{}

var restartEvents = map[string]Event{"started": Started{}}

func narrateRestart(event Event) string {
	if _, started := event.(Started); started {
		return "The server started"
	}
	return ""
}

// Restart reports that the server has started again. The lines of the calls
// that were live are gone, so their callers go on the callback list.
type Restart struct{}

func (Restart) decide(f *Floor, now time.Time) ([]Event, error) {
	events := []Event{Started{}}
	for _, call := range f.Select(func(*Call) bool { return true }) {
		if call.Live() {
			events = append(events, CallEnded{call.about(), "Cut off by a restart of the server", call.Kind != Outgoing})
		}
		if call.ALI.Status == ALIPending || call.Rebidding {
			events = append(events, ALIReceived{call.about(), ALI{Status: ALIFailed}})
		}
	}
	for _, desk := range f.Staffed() {
		about := About{Position: desk.Position}
		if desk.Console == ConsoleConnected {
			events = append(events, ConsoleChanged{About: about, State: ConsoleLost, LostAt: now})
		}
		if desk.HasAudio() {
			events = append(events, AudioPathsChanged{About: about})
		}
	}
	return events, nil
}

// Started is the server starting. What was known of its equipment is out of date.
type Started struct{ About }

func (Started) apply(f *Floor, _ time.Time) {
	clear(f.Links)
	clear(f.Alarms)
}
