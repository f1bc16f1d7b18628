package ali

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const (
	noAreaCode        = "000"
	callbacksRecalled = 4096
)

var (
	tenDigits   = regexp.MustCompile(`(?:^|\D)(\d{3})\)?[-. ]{0,2}(\d{3})[-. ]?(\d{4})\b`)
	sevenDigits = regexp.MustCompile(`(\d{3})[-. ]?(\d{4})\b`)
)

func numbersIn(text string, shape *regexp.Regexp) (numbers []string) {
	for _, match := range shape.FindAllStringSubmatch(text, -1) {
		numbers = append(numbers, strings.Join(match[1:], ""))
	}
	return numbers
}

// callback is the caller's own number when the network gave it beside a pANI.
func (q *query) callback() string {
	if q.ANI.Status != calls.ANIOK || q.ANI.Number == q.ANI.Key() || q.ANI.Number == calls.NoNumber {
		return ""
	}
	return q.ANI.Number
}

// namesNobody reports a key that many callers share: all zeros, an ESCO code or the anonymous one.
func namesNobody(key string) bool { return key[3:] == calls.NoNumber[3:] || key[3:7] == "9110" }

// takesAnyAreaCode reports such a key with no area code, to which a host adds its own.
// A real number never does: in the next area code it is someone else's.
func takesAnyAreaCode(key string) bool { return key[:3] == noAreaCode && namesNobody(key) }

func (q *query) hasNumber(number string) bool {
	key := q.ANI.Key()
	if takesAnyAreaCode(key) {
		return strings.HasSuffix(number, key[3:])
	}
	return number == key || number != "" && number == q.callback()
}

func (p *protocol) responseArrived(l *link, f frame) {
	users := p.slots.users(f.pos, p.now)
	switch {
	case len(users) == 0:
	case !f.whole:
		users[0].fault = faultDamaged
		p.askAgain(users[0])
	case f.kind == typeNotFound:
		p.notFoundArrived(users, calls.ALI{Status: calls.ALINotFound, Raw: f.text, Type: string(f.kind), Link: l.name, Fault: faultNotFound})
	default:
		formats := users[0].Formats
		if formats == nil {
			formats = p.Formats
		}
		r := formats.read(f.text)
		r.Type, r.Link = string(f.kind), l.name
		p.recordArrived(users, r)
	}
}

func (p *protocol) notFoundArrived(users []*query, record calls.ALI) {
	full, local := numbersIn(record.Raw, tenDigits), numbersIn(record.Raw, sevenDigits)
	index := slices.IndexFunc(users, func(q *query) bool {
		switch {
		case len(full) > 0:
			return slices.ContainsFunc(full, q.hasNumber)
		case len(local) > 0:
			return slices.Contains(local, q.ANI.Key()[3:])
		}
		return len(users) == 1
	})
	if index < 0 {
		users[0].fault = faultOtherNumber
		return
	}
	if q := users[index]; !q.superseded && (q.status == "" || q.status == calls.ALIFailed) {
		q.sameForAll = q.ANI.Pseudo == ""
		p.answer(q, record)
	}
}

func (p *protocol) recordArrived(users []*query, r reading) {
	var stale *query
	for _, q := range users {
		if !slices.ContainsFunc(r.keys(), q.hasNumber) {
			continue
		}
		if !p.isOtherCaller(q, r) {
			p.deliver(q, r)
			return
		}
		stale = cmp.Or(stale, q)
	}
	if stale == nil {
		users[0].fault = faultOtherNumber
	} else if stale.stage != answered {
		p.answer(stale, failure(faultOtherCaller))
	}
}

// keys are the numbers for which a host would send this record.
func (r reading) keys() []string {
	switch {
	case !r.fits:
		return numbersIn(r.Raw, tenDigits)
	case r.isWireline():
		// A pilot number is shared by extensions that may be streets apart.
		return []string{r.Number}
	}
	return []string{r.Number, r.pilot, r.labeledCallback}
}

func (r reading) isWireline() bool {
	return r.IsFixedLine() || slices.Contains([]string{"PBXB", "PBXR", "CNTX", "RESX", "BSNX"}, r.Class)
}

// isOtherCaller catches the record of someone else who had, or now has, the same pANI.
func (p *protocol) isOtherCaller(q *query, r reading) bool {
	known := cmp.Or(q.callback(), p.callbacks.of[callKey{q.Call, q.ANI.Key()}])
	isStranger := func(number string) bool { return isPhone(number) && number != known && number != q.ANI.Key() }
	switch {
	case known == "":
		return false
	case !r.fits:
		return !slices.Contains(r.keys(), known) && slices.ContainsFunc(r.keys(), isStranger)
	case r.labeledCallback == known:
		return false
	}
	return isStranger(r.labeledCallback) || isStranger(r.Number) && r.pilot != known
}

// isPhone is false for the blanks and zeros that stand where a host has no number.
func isPhone(number string) bool { return number != "" && number[3:] != calls.NoNumber[3:] }

func (p *protocol) deliver(q *query, r reading) {
	if q.superseded || q.status == calls.ALIFound {
		return
	}
	if !r.fits && p.mayBeSpliced(q, r) {
		q.doubted, q.fault = lettersOf(r.Raw), faultDamaged
		p.askAgain(q)
		return
	}
	record := r.ALI
	if namesNobody(q.ANI.Key()) {
		record = calls.ALI{Status: calls.ALIFound, Raw: r.Raw, Type: r.Type, Link: r.Link, Fault: faultNoNumber, VerifyLocation: true}
	}
	if record.Callback == q.ANI.Pseudo {
		record.Callback = ""
	}
	if caller := r.caller(q.ANI.Key()); caller != "" {
		p.callbacks.remember(callKey{q.Call, q.ANI.Key()}, caller)
	}
	q.sameForAll = namesNobody(q.ANI.Key()) || r.isWireline()
	p.answer(q, record)
}

// caller is the number that tells apart the users of one pANI, if the record has it.
func (r reading) caller(key string) string {
	for _, number := range []string{r.labeledCallback, r.Number} {
		if isPhone(number) && number != key && !r.isWireline() {
			return number
		}
	}
	return ""
}

// mayBeSpliced doubts a record that does not fit the format while other calls'
// records are about, until a second copy agrees: it could be the head of one and
// the tail of another. Digits are left out because clocks and fixes move.
func (p *protocol) mayBeSpliced(q *query, r reading) bool {
	if q.doubted != "" {
		return q.doubted != lettersOf(r.Raw)
	}
	return slices.ContainsFunc(p.slots.remembered(), func(other *query) bool {
		return other.Call != q.Call && (other.stage != answered || p.now.Sub(other.ended) <= slotMemory)
	})
}

func lettersOf(text string) string {
	return "\r" + strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || r == '\r' {
			return r
		}
		return -1
	}, text)
}

// callbacks recalls the callback number in each recent call's first record. On a
// trunk that gives only the pANI, nothing else shows that it has passed to another caller.
type callbacks struct {
	of    map[callKey]string
	order []callKey
}

type callKey struct{ call, key string }

func (c *callbacks) remember(call callKey, number string) {
	if c.of == nil {
		c.of = map[callKey]string{}
	}
	if c.of[call] != "" {
		return
	}
	if len(c.order) == callbacksRecalled {
		delete(c.of, c.order[0])
		c.order = c.order[1:]
	}
	c.of[call], c.order = number, append(c.order, call)
}
