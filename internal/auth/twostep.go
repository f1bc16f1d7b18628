package auth

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha1"
	"crypto/subtle"
	"encoding/base32"
	"encoding/binary"
	"fmt"
	"maps"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	secretBytes = 20
	stepSeconds = 30
	// After freeCodes wrong codes there is one try in each codePause. Only someone with the password can cause that.
	freeCodes = 5
	codePause = 5 * time.Minute
	// codePatience is how long a right password waits for its code.
	codePatience = 5 * time.Minute
)

var (
	// ErrCodeNeeded answers the right password of an admin who has two-step sign-in.
	ErrCodeNeeded = calls.Refusal{Cause: calls.NotSignedIn, Message: "This account also needs the code from its authenticator app."}

	errWrongCode = calls.Refusal{Cause: calls.NotSignedIn, Message: "That code is wrong, or has been used. Try the next one."}
)

const errTooManyCodes TooFast = "Too many wrong codes. Wait five minutes."

// secondStep is what is remembered of one user's codes.
type secondStep struct {
	lastStep  int64
	wrong     int
	lastWrong time.Time

	ticket   string // the hash of the ticket that stands for parked
	parked   Proof
	parkedAt time.Time
}

// NewSecret makes a TOTP secret, in the base 32 that authenticator apps take.
func NewSecret() string {
	secret := make([]byte, secretBytes)
	_, _ = rand.Read(secret) // it never fails
	return base32.StdEncoding.EncodeToString(secret)
}

// Code is a secret's six digits at a moment (RFC 6238, with SHA-1 and 30 s steps), or "" for a bad secret.
func Code(secret string, at time.Time) string {
	key, err := base32.StdEncoding.DecodeString(secret)
	if err != nil || len(key) != secretBytes {
		return ""
	}
	mac := hmac.New(sha1.New, key)
	mac.Write(binary.BigEndian.AppendUint64(nil, uint64(at.Unix()/stepSeconds)))
	sum := mac.Sum(nil)
	return fmt.Sprintf("%06d", binary.BigEndian.Uint32(sum[sum[len(sum)-1]&0xf:])&0x7fffffff%1_000_000)
}

// stepOf finds a code's step, allowing a phone's clock one step either way. It is 0 for a wrong code.
func stepOf(secret, code string) int64 {
	code = strings.ReplaceAll(code, " ", "")
	for now, drift := time.Now().Unix()/stepSeconds, int64(1); drift >= -1 && code != ""; drift-- {
		if subtle.ConstantTimeCompare([]byte(Code(secret, time.Unix((now+drift)*stepSeconds, 0))), []byte(code)) == 1 {
			return now + drift
		}
	}
	return 0
}

// HasTwoStep reports whether a user has turned two-step sign-in on.
func (s *Sessions) HasTwoStep(user string) bool { return s.access.TwoStep.Get()[user] != "" }

// checkCode passes each code once.
func (s *Sessions) checkCode(user, code string) error {
	if code == "" {
		return ErrCodeNeeded
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	state := s.secondSteps[user]
	if state.wrong >= freeCodes && time.Since(state.lastWrong) < codePause {
		return errTooManyCodes
	}
	defer func() { s.secondSteps[user] = state }()
	step := stepOf(s.access.TwoStep.Get()[user], code)
	if step <= state.lastStep {
		state.wrong, state.lastWrong = state.wrong+1, time.Now()
		return errWrongCode
	}
	state = secondStep{lastStep: step}
	return nil
}

// Park keeps a proof while its owner finds their code, and gives the ticket that stands for it.
func (s *Sessions) Park(proof Proof) (ticket string) {
	ticket = rand.Text()
	s.mu.Lock()
	defer s.mu.Unlock()
	state := s.secondSteps[proof.User]
	state.ticket, state.parked, state.parkedAt = hashToken(ticket), proof, time.Now()
	s.secondSteps[proof.User] = state
	return ticket
}

// Parked finds the proof that a ticket stands for.
func (s *Sessions) Parked(ticket string) (Proof, bool) {
	hash := hashToken(ticket)
	s.mu.RLock()
	defer s.mu.RUnlock()
	for _, state := range s.secondSteps {
		if state.ticket == hash && time.Since(state.parkedAt) < codePatience {
			return state.parked, true
		}
	}
	return Proof{}, false
}

// TurnOnTwoStep takes a secret once a code shows that the user's app has it.
func (s *Sessions) TurnOnTwoStep(ctx context.Context, user, secret, code string) error {
	switch {
	case s.HasTwoStep(user):
		return calls.Refusal{Cause: calls.WrongState, Message: "Two-step sign-in is on already."}
	case stepOf(secret, code) == 0:
		return badInput("That code is wrong. Check the key in the app, and the time on the phone.")
	}
	return setSecret(ctx, s.access, user, secret)
}

// TurnOffTwoStep needs a code, so that a screen left signed in is not enough.
func (s *Sessions) TurnOffTwoStep(ctx context.Context, user, code string) error {
	if err := s.checkCode(user, code); err != nil {
		return badInput("%v", err) // they are still signed in
	}
	return setSecret(ctx, s.access, user, "")
}

// ResetTwoStep is the way back in for an admin who has lost their phone.
func ResetTwoStep(ctx context.Context, db *store.Store, user store.User) error {
	access, err := settings.LoadAccess(ctx, db)
	if err != nil {
		return err
	}
	if access.TwoStep.Get()[user.Name] == "" {
		return badInput("%s does not have two-step sign-in.", user.Name)
	}
	return setSecret(ctx, access, user.Name, "")
}

func setSecret(ctx context.Context, access *settings.Access, user, secret string) error {
	return access.TwoStep.Change(ctx, func(earlier map[string]string, _ int64) (map[string]string, error) {
		secrets := map[string]string{}
		maps.Copy(secrets, earlier)
		if secrets[user] = secret; secret == "" {
			delete(secrets, user)
		}
		return secrets, nil
	})
}
