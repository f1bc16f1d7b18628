package ua

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"
)

const (
	maxChallenges = 5 // times that one request is sent again with a password
	maxRealms     = 4
)

// Credentials answer a provider's digest challenges.
type Credentials struct{ Username, Password string }

// challenges are those that one request has met so far. Each later try answers them all,
// since a proxy asks again if its answer is left out for the sake of a server behind it.
type challenges struct {
	met    []*challenge
	rounds int
}

type challenge struct {
	digest.Challenge
	header string // that answers it
	round  int    // in which it came
	uses   int
}

// meet takes in a response's challenges, and reports whether another try may do better.
func (c *challenges) meet(response *sip.Response, credentials Credentials) (again bool) {
	status := response.StatusCode
	if status != sip.StatusUnauthorized && status != sip.StatusProxyAuthRequired || credentials.Username == "" || c.rounds == maxChallenges {
		return false
	}
	c.rounds++
	// A forking proxy gathers both kinds into one response (RFC 3261 16.7).
	for _, names := range [][2]string{{"Proxy-Authenticate", "Proxy-Authorization"}, {"WWW-Authenticate", "Authorization"}} {
		for _, header := range response.GetHeaders(names[0]) {
			if asked, ok := readChallenge(header.Value()); ok {
				again = c.take(&challenge{Challenge: asked, header: names[1], round: c.rounds}) || again
			}
		}
	}
	return again
}

func (c *challenges) take(fresh *challenge) bool {
	i := slices.IndexFunc(c.met, func(old *challenge) bool { return old.header == fresh.header && old.Realm == fresh.Realm })
	switch {
	case i < 0 && len(c.met) < maxRealms:
		c.met = append(c.met, fresh)
	case i < 0, c.met[i].round == c.rounds: // the same realm with an algorithm that it likes less
		return false
	case c.met[i].round == c.rounds-1 && !fresh.Stale: // a wrong password, and more tries could lock the account
		return false
	default:
		c.met[i] = fresh
	}
	return true
}

func readChallenge(value string) (c digest.Challenge, ok bool) {
	const scheme = "digest"
	if len(value) <= len(scheme) || !strings.EqualFold(value[:len(scheme)], scheme) {
		return c, false
	}
	p := wire.ReadParameters(value[len(scheme):], ",")
	c = digest.Challenge{
		Realm: p["realm"], Nonce: p["nonce"], Opaque: p["opaque"], Algorithm: p["algorithm"],
		Stale: strings.EqualFold(p["stale"], "true"), Userhash: strings.EqualFold(p["userhash"], "true"),
		QOP: strings.FieldsFunc(strings.ToLower(p["qop"]), func(r rune) bool { return r == ',' || r == ' ' || r == '\t' }),
	}
	return c, digest.CanDigest(&c)
}

// answer adds the proofs to a request that has its body.
func (c *challenges) answer(request *sip.Request, credentials Credentials) {
	for _, met := range c.met {
		met.uses++
		proof, err := digest.Digest(&met.Challenge, digest.Options{
			Method: string(request.Method), URI: request.Recipient.String(), Count: met.uses,
			Username: credentials.Username, Password: credentials.Password,
			GetBody: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(request.Body())), nil },
		})
		if err == nil { // it was checked as it was read
			request.AppendHeader(sip.NewHeader(met.header, proof.String()))
		}
	}
}
