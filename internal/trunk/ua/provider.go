package ua

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"
)

// Credentials answer a provider's digest challenges.
type Credentials struct{ Username, Password string }

// answer gives the header that meets a response's challenge, or nil.
func (c Credentials) answer(request *sip.Request, response *sip.Response) sip.Header {
	asks, answers := "WWW-Authenticate", "Authorization"
	if response.StatusCode == sip.StatusProxyAuthRequired {
		asks, answers = "Proxy-Authenticate", "Proxy-Authorization"
	} else if response.StatusCode != sip.StatusUnauthorized {
		return nil
	}
	for _, header := range response.GetHeaders(asks) {
		challenge, err := digest.ParseChallenge(header.Value())
		if err != nil || c.Username == "" {
			continue
		}
		proof, err := digest.Digest(challenge, digest.Options{
			Method: string(request.Method), URI: request.Recipient.String(), Count: 1,
			Username: c.Username, Password: c.Password,
			GetBody: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(request.Body())), nil },
		})
		if err == nil {
			return sip.NewHeader(answers, proof.String())
		}
	}
	return nil
}

// Provider speaks to a gateway or carrier outside any call. It is for one goroutine.
type Provider struct {
	endpoint    *wire.Endpoint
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
	return &Provider{a.endpoint, credentials, map[sip.RequestMethod]*dialog{
		sip.OPTIONS: series("<" + domain.Addr() + ">"), sip.REGISTER: series(own),
	}}
}

// Alive reports whether the provider answers OPTIONS. A refusal shows life too, unless it is 503.
func (p *Provider) Alive(ctx context.Context) bool {
	_, response := p.ask(ctx, sip.OPTIONS)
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
	expires := sip.NewHeader("Expires", strconv.Itoa(seconds))
	request, response := p.ask(ctx, sip.REGISTER, expires)
	if proof := p.credentials.answer(request, response); proof != nil {
		_, response = p.ask(ctx, sip.REGISTER, expires, proof)
	}
	return response
}

func (p *Provider) ask(ctx context.Context, method sip.RequestMethod, headers ...sip.Header) (*sip.Request, *sip.Response) {
	d := p.series[method]
	request := d.next(p.endpoint, method)
	for _, header := range headers {
		request.AppendHeader(header)
	}
	final := make(chan *sip.Response, 1)
	abandon := p.endpoint.Send(request, d.Hop, func(response *sip.Response) {
		if !response.IsProvisional() {
			final <- response
		}
	})
	select {
	case response := <-final:
		return request, response
	case <-ctx.Done():
		abandon()
		return request, sip.NewResponse(sip.StatusRequestTimeout, "")
	}
}
