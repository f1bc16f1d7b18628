package auth

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

var (
	// ErrWrongPassword is the one answer to a bad name, a bad password and a disabled account.
	ErrWrongPassword = calls.Refusal{Cause: calls.NotSignedIn, Message: "The user name or password is wrong."}

	errAccountChanged = calls.Refusal{Cause: calls.NotSignedIn, Message: "Your account has just been changed. Sign in again."}
)

// Board is the call loop, which seats people at their positions.
type Board interface {
	Floor() *calls.Floor
	Do(calls.Command) error
}

// Proof is a password that was right. Its Position is the caller's to set.
type Proof struct {
	calls.Actor
	account     store.User
	revocations int // of the account, before it was read
}

// SeatAt names the call loop. It must come before any sign-in.
func (s *Sessions) SeatAt(board Board) {
	s.seating.Lock()
	defer s.seating.Unlock()
	s.board = board
}

// Recognize notes an address that someone is signed in at. Its sign-ins go ahead of strangers'.
func (s *Sessions) Recognize(from netip.Addr) { s.turns.recognize(from) }

// Verify checks a name and password, when the turn of the address that they come from arrives.
func (s *Sessions) Verify(ctx context.Context, from netip.Addr, name, password string) (Proof, error) {
	if checkPassword(password) != nil || !namePattern.MatchString(name) {
		return Proof{}, ErrWrongPassword
	}
	mine, err := s.turns.join(from)
	if err != nil {
		return Proof{}, err
	}
	revocations := s.revocationsOf(name)
	user := s.account(ctx, name)
	if err := s.turns.await(ctx, mine); err != nil {
		return Proof{}, err
	}
	right := passwordMatches(password, user.PasswordHash) && !user.Disabled
	if s.turns.finish(mine, !right) {
		// The name that was tried is left out: it may be a password typed in the wrong box.
		what := fmt.Sprintf("Slowed sign-ins from %s after %d wrong passwords", from, freeFailures)
		_ = s.board.Do(calls.Audited{User: "the server", What: what}) // it fails only as the server stops
	}
	if !right {
		return Proof{}, ErrWrongPassword
	}
	return Proof{calls.Actor{User: user.Name, Role: user.Role}, user, revocations}, nil
}

// account reads an account from the database, or from memory if that is damaged or stalled.
// An unknown name gives an account that no password matches.
func (s *Sessions) account(ctx context.Context, name string) store.User {
	ctx, cancel := context.WithTimeout(ctx, diskPatience)
	defer cancel()
	read := make(chan *store.User, 1)
	go func() { // a read that is stuck in the kernel heeds no context
		if user, err := s.db.User(ctx, name); err == nil || errors.Is(err, store.ErrNotFound) {
			read <- &user
		}
		close(read)
	}()
	select {
	case user := <-read:
		if user != nil {
			return *user
		}
	case <-ctx.Done():
	}
	remembered, _ := s.db.RememberedUser(name)
	return remembered
}

// Start signs in someone who has been verified, and returns their token. It ends the sign-ins
// of whoever had the position before. code matters only to an admin with two-step sign-in.
func (s *Sessions) Start(proof Proof, code string) (token string, err error) {
	if proof.Role == calls.CallTaker && proof.Position == 0 {
		return "", badInput("Choose your position.")
	}
	if proof.Role == calls.Admin && s.HasTwoStep(proof.User) {
		if err := s.checkCode(proof.User, code); err != nil {
			return "", err
		}
	}
	defer s.save()
	s.seating.Lock()
	defer s.seating.Unlock()
	if s.revocationsOf(proof.User) != proof.revocations {
		return "", errAccountChanged
	}
	if s.standing().outdatedBy(proof.account) { // it was changed elsewhere, less than a review ago
		if err := s.signOutEverywhere(proof.User); err != nil {
			return "", err
		}
	}
	if proof.Position != 0 {
		if err := s.board.Do(calls.SignIn{Actor: proof.Actor}); err != nil {
			return "", err
		}
	}
	return s.add(proof), nil
}

// Revoke ends a user's sign-ins, those under way too, because their account has changed. Their calls ring again.
func (s *Sessions) Revoke(user string) error {
	defer s.save()
	s.seating.Lock()
	defer s.seating.Unlock()
	s.mu.Lock()
	s.revocations[strings.ToLower(user)]++
	s.mu.Unlock()
	return s.signOutEverywhere(user)
}

func (s *Sessions) revocationsOf(user string) int {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.revocations[strings.ToLower(user)]
}

func (s *Sessions) signOutEverywhere(user string) error {
	s.forget(s.matching(func(actor calls.Actor) bool { return actor.User == user }))
	return s.board.Do(calls.Evict{User: user})
}
