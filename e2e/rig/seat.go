package rig

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"slices"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// Call is a call as the API shows it. It spells the names out, so that a change to one fails a test.
type Call struct {
	ID        string `json:"id"`
	Kind      string `json:"kind"`
	Medium    string `json:"medium"`
	State     string `json:"state"`
	Trunk     int    `json:"trunk"`
	Position  int    `json:"position"`
	Abandoned bool   `json:"abandoned"`
	Refused   bool   `json:"refused"`
	ANI       string `json:"ani"`
	PANI      string `json:"pani"`
	Flashing  bool   `json:"flashing"`
	ANIStatus string `json:"ani_status"`
	ALI       struct {
		Status      string `json:"status"`
		Raw         string `json:"raw"`
		HouseNumber string `json:"house_number"`
	} `json:"ali"`
	CallIdentifier string `json:"call_identifier"`

	Location *calls.Location `json:"location"`
	TTY      struct {
		Detected string       `json:"detected"`
		Mode     string       `json:"mode"`
		Received string       `json:"received"`
		Review   string       `json:"review"`
		Waiting  string       `json:"waiting"`
		Messages []calls.Line `json:"messages"`
		Typing   bool         `json:"typing"`
	} `json:"tty"`
	Seats         []calls.Seat   `json:"seats"`
	Parties       []calls.Party  `json:"parties"`
	Callback      calls.Callback `json:"callback"`
	OfferedTo     int            `json:"offered_to"`
	NoAudio       bool           `json:"no_audio"`
	NoCallerAudio bool           `json:"no_caller_audio"`
	Notice        string         `json:"notice"`
	RingReason    string         `json:"ring_reason"`
	EndReason     string         `json:"end_reason"`
}

// Located reports whether the call's ALI record has come.
func Located(call Call) bool { return call.ALI.Status == "found" }

// InState matches a call in the given state.
func InState(state string) func(Call) bool {
	return func(call Call) bool { return call.State == state }
}

// Body is a JSON request.
type Body map[string]any

// Seat is a user of the API. With no token it is nobody.
type Seat struct {
	URL, Token string
	T          T
}

// Seat signs a user in at a position.
func (s *Site) Seat(user string, position int) *Seat {
	s.t.Helper()
	seat := &Seat{URL: s.URL, T: s.t}
	var session struct{ Token string }
	seat.send(http.MethodPost, "session", Body{"username": user, "password": Password, "position": position}, &session)
	seat.Token = session.Token
	return seat
}

// Try makes a request to a path under the site's address, and gives the status and the body.
func (s *Seat) Try(method, path string, body Body) (int, []byte) {
	s.T.Helper()
	var data []byte
	if body != nil {
		data, _ = json.Marshal(body)
	}
	request, err := http.NewRequest(method, s.URL+path, bytes.NewReader(data))
	Must(s.T, err)
	request.Header.Set("Authorization", "Bearer "+s.Token)
	reply, err := http.DefaultTransport.RoundTrip(request)
	Must(s.T, err)
	defer reply.Body.Close()
	data, err = io.ReadAll(reply.Body)
	Must(s.T, err)
	return reply.StatusCode, data
}

func (s *Seat) send(method, path string, body Body, into any) {
	s.T.Helper()
	status, data := s.Try(method, "/api/v1/"+path, body)
	if status >= 300 {
		s.T.Fatalf("%s %s: %d %s", method, path, status, data)
	}
	if len(data) > 0 {
		Must(s.T, json.Unmarshal(data, into))
	}
}

// Get reads a path of the API.
func (s *Seat) Get(path string, into any) {
	s.T.Helper()
	s.send(http.MethodGet, path, nil, into)
}

// Post does an action that must succeed, and gives the call that it came to.
func (s *Seat) Post(path string, body Body) (call Call) {
	s.T.Helper()
	s.send(http.MethodPost, path, body, &call)
	return call
}

// Do does an action to a call.
func (s *Seat) Do(action string, call Call, body Body) Call {
	s.T.Helper()
	return s.Post("calls/"+call.ID+"/"+action, body)
}

// Calls lists the live calls.
func (s *Seat) Calls() (live []Call) {
	s.T.Helper()
	s.Get("calls", &live)
	return live
}

// Find waits for a live call from a number to match.
func (s *Seat) Find(number string, match func(Call) bool) (found Call) {
	s.T.Helper()
	testkit.Eventually(s.T, "a live call from "+number+" in the wanted state", func() bool {
		live := s.Calls()
		index := slices.IndexFunc(live, func(call Call) bool { return call.ANI == number && match(call) })
		if index >= 0 {
			found = live[index]
		}
		return index >= 0
	})
	return found
}

// Until waits for a call, live or ended, to match.
func (s *Seat) Until(what string, call Call, match func(Call) bool) (now Call) {
	s.T.Helper()
	defer func() {
		if s.T.Failed() {
			s.T.Logf("the call was %+v", now)
		}
	}()
	testkit.Eventually(s.T, what, func() bool {
		now = Call{}
		s.Get("calls/"+call.ID, &now)
		return match(now)
	})
	return now
}

// Answer takes the call from a number once its address has come.
func (s *Seat) Answer(number string) Call {
	s.T.Helper()
	return s.Do("answer", s.Find(number, Located), nil)
}
