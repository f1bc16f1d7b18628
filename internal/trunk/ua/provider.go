package ua

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"strconv"
	"time"

	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
)

// Provider speaks to a gateway or carrier outside any call. It is for one goroutine.
type Provider struct {
	endpoint    *wire.Endpoint
	uri         sip.Uri
	credentials Credentials
	series      map[sip.RequestMethod]*dialog
}

// Provider prepares to speak to the gateway at a URI.
func (a *Agent) Provider(uri sip.Uri, credentials Credentials) *Provider {
	hop, domain := wire.HopTo(uri), uri
	domain.User = ""
	user := cmp.Or(uri.User, credentials.Username, "psap")
	own := "<sip:" + wire.EscapeUser(user) + "@" + uri.Host + ">"
	series := func(to string) *dialog {
		return &dialog{CallID: rand.Text(), Local: own + ";tag=" + rand.Text(), Remote: to, User: user, Target: domain.String(), Hop: hop}
	}
	return &Provider{a.endpoint, uri, credentials, map[sip.RequestMethod]*dialog{
		sip.OPTIONS: series("<" + domain.Addr() + ">"), sip.REGISTER: series(own),
	}}
}

// Alive reports whether the provider answers OPTIONS. A refusal shows life too, unless it is 503.
func (p *Provider) Alive(ctx context.Context) bool {
	response := p.ask(ctx, sip.OPTIONS, Credentials{})
	return response.StatusCode != sip.StatusRequestTimeout && response.StatusCode != sip.StatusServiceUnavailable
}

// Register asks for calls to be sent here, and gives the time for which they will be.
func (p *Provider) Register(ctx context.Context) (time.Duration, error) {
	seconds := 600
	response := p.register(ctx, seconds)
	if least, ok := wire.Number(response, "Min-Expires"); ok && response.StatusCode == sip.StatusIntervalToBrief {
		seconds = least
		response = p.register(ctx, seconds)
	}
	if !response.IsSuccess() {
		return 0, fmt.Errorf("REGISTER ended with status %d", response.StatusCode)
	}
	granted := wire.Header(response, "Expires")
	d := p.series[sip.REGISTER]
	for _, contact := range wire.List(response, "Contact") {
		if _, uri, ok := wire.ReadAddress(contact); ok && uri.HostPort() == p.endpoint.Addr(d.Hop.Transport).String() {
			_, parameters := wire.CutParameters(contact)
			granted = cmp.Or(parameters["expires"], granted)
		}
	}
	if n, err := strconv.Atoi(granted); err == nil && n > 0 {
		seconds = min(n, seconds)
	}
	return time.Duration(seconds) * time.Second, nil
}

func (p *Provider) register(ctx context.Context, seconds int) *sip.Response {
	return p.ask(ctx, sip.REGISTER, p.credentials, sip.NewHeader("Expires", strconv.Itoa(seconds)))
}

// ask tries each of the provider's servers, and meets the challenges of the first that responds.
func (p *Provider) ask(ctx context.Context, method sip.RequestMethod, credentials Credentials, headers ...sip.Header) *sip.Response {
	d, hops := p.series[method], p.endpoint.Locate(ctx, p.uri)
	var met challenges
	for {
		response := p.endpoint.Ask(ctx, &hops, func(hop wire.Hop) *sip.Request {
			if hop != d.Hop {
				d.Hop, met = hop, challenges{}
			}
			request := d.next(p.endpoint, method)
			for _, header := range headers {
				request.AppendHeader(header)
			}
			met.answer(request, credentials)
			return request
		})
		if !met.meet(response, credentials) {
			return response
		}
	}
}
