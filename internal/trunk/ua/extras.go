package ua

import (
	"slices"

	"github.com/answerpoint/answerpoint/internal/trunk/body"
	"github.com/answerpoint/answerpoint/internal/trunk/sdp"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
)

// Extras are what an incoming leg does beyond its media. Each is optional.
type Extras struct {
	// Headers and Parts go in the 200 to the first INVITE, and Amend may change its session description.
	Headers []Header
	Parts   []body.Part
	Amend   func(description []byte) []byte
	// Info takes the body of each INFO.
	Info func(parts []body.Part)
	// Video hears of each offer that has video, which is always declined.
	Video func()
}

// finish adds to the 200 of the first INVITE.
func (e Extras) finish(response *sip.Response) {
	for _, header := range e.Headers {
		response.AppendHeader(sip.NewHeader(header.Name, header.Value))
	}
	if e.Parts == nil && e.Amend == nil {
		return
	}
	description := response.Body()
	if e.Amend != nil && len(description) > 0 {
		description = e.Amend(description)
	}
	response.RemoveHeader("Content-Type")
	enclose(response, description, e.Parts)
}

// enclose gives a message a body, and the headers that say what its parts are for.
func enclose(m sip.Message, description []byte, parts []body.Part) {
	for _, part := range parts {
		if pointer := pointerTo(part); pointer != nil {
			m.AppendHeader(pointer)
		}
	}
	contentType, data := body.Join(description, parts)
	wire.SetBody(m, contentType, data)
}

func (e Extras) info(r *wire.Request) {
	if e.Info != nil {
		e.Info(contents(r).Parts)
	}
}

func (e Extras) offered(offer sdp.Description) {
	if e.Video != nil && offer.HasVideo() {
		e.Video()
	}
}

// SendInfo sends a part in an INFO package (RFC 6086) once the leg is answered, and gives done the final status.
func (l *Leg) SendInfo(name string, part body.Part, done func(status int)) {
	l.press(func(next func()) {
		l.request(sip.INFO, func(request *sip.Request) {
			request.AppendHeader(sip.NewHeader("Info-Package", name))
			request.AppendHeader(sip.NewHeader("Content-Disposition", "Info-Package"))
			enclose(request, nil, []body.Part{part})
		}, func(response *sip.Response) { done(response.StatusCode) })
		next() // a vehicle that does not answer must not hold up a release
	})
}

// Description is the session description of the INVITE, or nil.
func (in *Invitation) Description() []byte {
	if in.request == nil {
		return nil
	}
	return contents(in.request).SDP
}

// Values lists every value of some headers of the INVITE.
func (in *Invitation) Values(names ...string) (values []string) {
	for _, name := range names {
		if in.request != nil {
			values = slices.Concat(values, wire.List(in.request, name))
		}
	}
	return values
}
