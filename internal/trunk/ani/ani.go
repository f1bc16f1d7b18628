// Package ani reads a calling number in each form that trunks deliver it.
// MF spills are written with KP as '*', ST as '#' and STP as 'A'.
package ani

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// The information digits of Enhanced MF. No source at hand confirms them.
const (
	steadyII   = "40"
	flashingII = "44"
)

// Dialed is the first spill on a direct end-office trunk. The number follows it.
const Dialed = "*911#"

var (
	npdSpill       = regexp.MustCompile(`^\*([0-7])(\d{7})#$`)
	enhancedSpill  = regexp.MustCompile(`^\*(\d\d)(\d{10})?(?:A|#\*(\d{10})#)$`)
	endOfficeSpill = regexp.MustCompile(`^\*911#\*\d{1,2}(\d{7})#$`)
	keyAwaited     = regexp.MustCompile(`^\*\d\d(\d{10})?#`)
	telephone      = regexp.MustCompile(`^(?:\+?1)?(\d{10})$`)
	otherNumber    = regexp.MustCompile(`^\+?\d{3,15}$`)
)

// AreaCodes maps the numbering plan digits 0 to 3 to area codes.
type AreaCodes map[int]string

// Reading is what a trunk said about its caller.
type Reading struct {
	ANI   calls.ANI
	Test  bool   // a trunk test, not a call
	Fault string // for the call taker: what is known of a number that cannot be used
}

func failed(fault string) Reading { return Reading{ANI: calls.FailedANI(), Fault: fault} }

// Complete reports whether the sender of these MF signals has finished.
func Complete(spill string) bool {
	if !strings.HasSuffix(spill, "#") && !strings.HasSuffix(spill, "A") {
		return false
	}
	return spill != Dialed && keyAwaited.FindString(spill) != spill
}

// Spill reads MF signals. Anything but an exact form is a failure, never a guess.
func (codes AreaCodes) Spill(spill string) Reading {
	if spill == "*8#" || spill == "*48A" {
		return Reading{ANI: calls.FailedANI(), Test: true}
	}
	if m := npdSpill.FindStringSubmatch(spill); m != nil {
		npd := int(m[1][0] - '0')
		reading := codes.local(npd%4, m[2])
		reading.ANI.Flashing = npd >= 4
		return reading
	}
	if m := enhancedSpill.FindStringSubmatch(spill); m != nil {
		number := classify(m[2])
		number.Flashing = m[1] == flashingII
		if m[3] != calls.NoNumber {
			number.Pseudo = m[3]
		}
		return Reading{ANI: number}
	}
	if m := endOfficeSpill.FindStringSubmatch(spill); m != nil {
		return codes.local(0, m[1])
	}
	// The callback number is not the ALI key of such a call, so it is only mentioned.
	if m := keyAwaited.FindStringSubmatch(spill); m != nil && m[1] != "" {
		return failed("the location key was lost; the callback number came as " + m[1])
	}
	return failed("")
}

// Spell writes a number and its pANI as the spill that would have brought them.
func Spell(number calls.ANI) string {
	ii := steadyII
	if number.Flashing {
		ii = flashingII
	}
	return "*" + ii + number.Number + "#*" + number.Pseudo + "#"
}

// local completes a seven-digit number.
func (codes AreaCodes) local(npd int, seven string) Reading {
	if code := codes[npd]; len(code) == 3 {
		return Reading{ANI: classify(code + seven)}
	}
	if number := classify("000" + seven); number.Status != calls.ANIOK {
		return Reading{ANI: number}
	}
	return failed(fmt.Sprintf("no area code is set for NPD %d; the number ends %s-%s", npd, seven[:3], seven[3:]))
}

// classify recognizes the made-up numbers that stand for a missing one.
func classify(ten string) calls.ANI {
	switch {
	case ten == "" || ten[3:] == "0000000":
		return calls.FailedANI()
	case ten[:3] == "911": // a phone without service: the rest is its serial number
	case ten[3:] == "9110000":
		return calls.ANI{Number: ten, Status: calls.ANIAnonymous}
	case ten[3:7] == "9110":
		return calls.ANI{Number: ten, Status: calls.ANIESCO}
	}
	return calls.ANI{Number: ten, Status: calls.ANIOK}
}

// Identity reads the user parts of a call's identity headers, most trusted first.
// One of them decides and there is no falling back, because the others may hold
// the gateway's own number, which has an address of its own.
func (codes AreaCodes) Identity(users []string, cama bool) Reading {
	for _, user := range users {
		if strings.HasPrefix(user, "*") {
			return codes.Spill(normalize(user))
		}
	}
	for _, user := range users {
		if strings.ContainsAny(user, "0123456789") {
			return codes.unmarked(strings.Map(dropSeparator, user), cama)
		}
	}
	return failed("")
}

// normalize undoes the ways in which gateways write the end of a spill.
func normalize(spill string) string {
	spill = strings.ReplaceAll(strings.ToUpper(spill), "B", "A")
	// The gateway has collected all there was, so ST promises no second part.
	if keyAwaited.FindString(spill) == spill {
		return strings.TrimSuffix(spill, "#") + "A"
	}
	return spill
}

func dropSeparator(r rune) rune {
	if strings.ContainsRune("-.() ", r) {
		return -1
	}
	return r
}

// unmarked reads a telephone number, or a spill stripped of KP and ST.
func (codes AreaCodes) unmarked(user string, cama bool) Reading {
	if m := telephone.FindStringSubmatch(user); m != nil {
		return Reading{ANI: classify(m[1])}
	}
	enhanced := cama || strings.HasPrefix(user, steadyII) || strings.HasPrefix(user, flashingII)
	switch n := len(user); {
	case strings.Trim(user, "0123456789") != "":
	case n == 8, n == 1 && cama:
		return codes.Spill("*" + user + "#")
	case n == 12 && enhanced, n == 2 && cama:
		return codes.Spill("*" + user + "A")
	case n == 22 && enhanced:
		return codes.Spill("*" + user[:12] + "#*" + user[12:] + "#")
	}
	if otherNumber.MatchString(user) {
		return failed("the number came as " + user)
	}
	return failed("")
}
