package ua

import (
	"regexp"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/trunk/wire"
)

// numberForms are what an asserted identity may be, the surest first. An account's name may be all digits too.
var numberForms = []*regexp.Regexp{
	regexp.MustCompile(`^\*|^4[04]\d{20}$`), // a spill, which may hold more than the number
	regexp.MustCompile(`^\+\d+$`),
	regexp.MustCompile(`^1?\d{10}$`),
	regexp.MustCompile(`^tel:`),
	regexp.MustCompile(`^\d+$`),
}

var separators = strings.NewReplacer("-", "", ".", "", "(", "", ")", "", " ", "")

func numberRank(identity string) int {
	user := separators.Replace(wire.LooseUser(identity))
	_, uri, _ := wire.ReadAddress(identity)
	for rank, form := range numberForms {
		if form.MatchString(user) || form.MatchString(uri.Scheme+":") {
			return rank
		}
	}
	return len(numberForms)
}

// name fills in who calls. Asserted identities all name one caller (RFC 3325 9.1), so the one that is a number leads.
func (in *Invitation) name(identities wire.Identities) {
	asserted := slices.Clone(identities.Asserted)
	slices.SortStableFunc(asserted, func(a, b string) int { return numberRank(a) - numberRank(b) })
	for _, identity := range slices.Concat(asserted, identities.RemoteParty, identities.From) {
		if _, parameters := wire.CutParameters(identity); strings.EqualFold(parameters["party"], "called") {
			continue
		}
		if user := wire.LooseUser(identity); user != "" {
			in.Callers = append(in.Callers, user)
		}
		if name, _, ok := wire.ReadAddress(identity); ok && in.Name == "" && !strings.EqualFold(name, "anonymous") {
			in.Name = name
		}
	}
}

// ownTag is the form of crypto/rand's Text, which makes our tags.
var ownTag = regexp.MustCompile(`^[A-Z2-7]{26,}$`)

// untaken passes on an INVITE that no call came of. One within a dialog of ours, live or ended, was no new call.
func (a *Agent) untaken(u wire.Untaken) {
	if a.config.Untaken == nil || ownTag.MatchString(u.ToTag) {
		return
	}
	in := Invitation{Source: u.Source, Dialed: u.Dialed, To: u.To}
	in.name(u.Identities)
	a.config.Untaken(in, u.Attempt, string(u.Flaw))
}
