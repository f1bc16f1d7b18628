package web

import (
	"context"
	"errors"
	"slices"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/store"
)

// order is an action as the console and the API both send it. Each action reads the fields it needs.
type order struct {
	Do        string         `json:"do"`
	Call      calls.CallID   `json:"call"`
	To        string         `json:"to"`
	SpeedDial string         `json:"speed_dial"`
	Position  calls.Position `json:"position"`
	Party     int            `json:"party"`
	Digits    string         `json:"digits"`
	Text      string         `json:"text"`
	Stored    bool           `json:"stored"`
	Mode      calls.TextMode `json:"mode"`
	Protocol  string         `json:"protocol"`
	Outcome   calls.Outcome  `json:"outcome"`
	On        *bool          `json:"on"`
	Kind      string         `json:"kind"`
	Number    string         `json:"number"`
	Reason    string         `json:"reason"`
	Type      string         `json:"type"`
	Address   string         `json:"address"`
	Lat       *float64       `json:"lat"`
	Lon       *float64       `json:"lon"`

	call      *calls.Call // the named call, if any
	atConsole bool        // a console dials only when it shows no call, and transfers otherwise
	newCall   calls.CallID
	to        calls.Destination
	callType  calls.CallType
	spot      calls.Spot
}

// on is true unless the order says otherwise.
func (o order) on() bool { return o.On == nil || *o.On }

// callActions are done to a call: POST calls/{id}/NAME.
var callActions = map[string]func(order) calls.Action{
	"answer":   func(o order) calls.Action { return calls.Answer{Call: o.Call} },
	"hold":     func(o order) calls.Action { return calls.Hold{Call: o.Call} },
	"retrieve": func(o order) calls.Action { return calls.Retrieve{Call: o.Call} },
	"release":  func(o order) calls.Action { return calls.Release{Call: o.Call} },
	"rebid":    func(o order) calls.Action { return calls.Rebid{Call: o.Call} },
	"send-ali": func(o order) calls.Action { return calls.SendALI{Call: o.Call, To: o.To} },
	"ali-error": func(o order) calls.Action {
		return calls.ReportALIError{Call: o.Call, Kind: calls.ALIErrorKind(o.Kind), Note: o.Text}
	},
	"show":         func(o order) calls.Action { return calls.Show{Call: o.Call} },
	"transfer":     func(o order) calls.Action { return calls.Transfer{Call: o.Call, To: o.to} },
	"drop":         func(o order) calls.Action { return calls.Drop{Call: o.Call, Party: o.Party} },
	"flash":        func(o order) calls.Action { return calls.Flash{Call: o.Call} },
	"dtmf":         func(o order) calls.Action { return calls.SendDigits{Call: o.Call, Digits: o.Digits} },
	"conference":   func(o order) calls.Action { return calls.Invite{Call: o.Call, To: o.Position} },
	"hand-over":    func(o order) calls.Action { return calls.Invite{Call: o.Call, To: o.Position, HandOver: true} },
	"barge":        func(o order) calls.Action { return calls.Barge{Call: o.Call} },
	"monitor":      func(o order) calls.Action { return calls.Monitor{Call: o.Call} },
	"whisper":      func(o order) calls.Action { return calls.Whisper{Call: o.Call, On: o.on()} },
	"take-over":    func(o order) calls.Action { return calls.TakeOver{Call: o.Call} },
	"callback":     func(o order) calls.Action { return calls.CallBack{NewCall: o.newCall, Original: o.call} },
	"claim":        func(o order) calls.Action { return calls.Claim{Call: o.Call} },
	"close":        func(o order) calls.Action { return calls.CloseCallback{Call: o.Call, Outcome: o.Outcome} },
	"tty":          func(o order) calls.Action { return calls.SendText{Call: o.Call, Text: o.Text, Stored: o.Stored} },
	"tty-abort":    func(o order) calls.Action { return calls.AbortText{Call: o.Call} },
	"tty-mode":     func(o order) calls.Action { return calls.SetTextMode{Call: o.Call, Mode: o.Mode} },
	"tty-protocol": func(o order) calls.Action { return calls.ChooseProtocol{Call: o.Call, Protocol: o.Protocol} },
	"note":         func(o order) calls.Action { return calls.AddNote{Call: o.Call, Text: o.Text} },
	"classify":     func(o order) calls.Action { return calls.Classify{Call: o.Call, Type: o.callType} },
	"locate": func(o order) calls.Action {
		if !o.on() {
			return calls.WithdrawLocation{Call: o.Call}
		}
		return calls.Locate{Call: o.Call, Spot: o.spot}
	},
}

// positionActions need no call: POST position/NAME.
var positionActions = map[string]func(order) calls.Action{
	"answer-next":    func(order) calls.Action { return calls.Answer{} },
	"dial":           func(o order) calls.Action { return calls.Dial{NewCall: o.newCall, To: o.to, Idle: o.atConsole} },
	"redial":         func(o order) calls.Action { return calls.Redial{NewCall: o.newCall} },
	"clear":          func(order) calls.Action { return calls.Show{} },
	"mute":           func(o order) calls.Action { return calls.Mute{On: o.on()} },
	"ready":          func(o order) calls.Action { return calls.SetReady{Ready: o.on()} },
	"follow":         func(o order) calls.Action { return calls.Follow{Position: o.Position} },
	"night-service":  func(o order) calls.Action { return calls.SetNightService{On: o.on()} },
	"silence-alarms": func(order) calls.Action { return calls.SilenceAlarms{} },
}

// lookups never reach the floor. Their answers come in a panel.
var lookups = map[string]func(*server, calls.Actor, order) error{
	"ali-request": func(s *server, by calls.Actor, o order) error {
		_, err := s.Locator.AskByHand(by, center.HandRequest{Number: o.Number, Reason: o.Reason, Test: o.Kind == "test"})
		return err
	},
}

// act does an order, and says which call it came to.
func (s *server) act(ctx context.Context, by calls.Actor, o order) (calls.CallID, error) {
	if lookup := lookups[o.Do]; lookup != nil {
		return "", lookup(s, by, o)
	}
	build, needsCall := callActions[o.Do]
	if !needsCall {
		build = positionActions[o.Do]
	}
	if build == nil {
		return "", notFound("There is no such action.")
	}
	var err error
	if needsCall {
		if o.call, err = s.findCall(ctx, o.Call); err != nil {
			return "", err
		}
	}
	switch o.Do {
	case "transfer", "dial":
		o.to, err = s.destination(o)
	case "send-ali":
		o.To, err = s.forwardNamed(o.To)
	case "classify":
		o.callType, err = s.Settings.CallTypeNamed(o.Type)
	case "locate":
		o.spot = s.spot(o)
	}
	if err != nil {
		return "", err
	}
	o.newCall = center.NewCallID()
	if err := s.Board.Do(calls.Act{By: by, Action: build(o)}); err != nil {
		return "", err
	}
	floor := s.Board.Floor()
	if floor.Calls[o.newCall] != nil {
		return o.newCall, nil
	}
	if desk := floor.Desks[by.Position]; !needsCall && desk != nil {
		return desk.On, nil
	}
	return o.Call, nil
}

// spot asks the map here, so that the call loop never does. One that is unfit is left for the rules to refuse.
func (s *server) spot(o order) calls.Spot {
	given := calls.Spot{Address: o.Address, Lat: o.Lat, Lon: o.Lon}
	if checked, err := given.Checked(); err == nil {
		return s.Settings.County().Describe(checked)
	}
	return given
}

func (s *server) findCall(ctx context.Context, id calls.CallID) (*calls.Call, error) {
	call, err := s.Call(ctx, id)
	if errors.Is(err, store.ErrNotFound) {
		return nil, errNoSuchCall
	}
	return call, err
}

func (s *server) destination(o order) (calls.Destination, error) {
	if o.SpeedDial != "" {
		dials := s.Settings.SpeedDials.Get()
		index := slices.IndexFunc(dials, func(d settings.SpeedDial) bool { return d.ID == o.SpeedDial })
		if index < 0 {
			return calls.Destination{}, errNoSuchDial
		}
		return dials[index].Destination(), nil
	}
	method := calls.ByBridge
	if o.call != nil {
		method = s.Board.Floor().TransferMethod(o.call)
	}
	return s.Settings.Resolve(o.To, o.call, method)
}
