package auth

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	// maxSessions bounds one user's sign-ins at one position. The oldest gives way.
	maxSessions = 20
	// diskPatience bounds how long a sign-in waits for the disk. It works from memory regardless.
	diskPatience = time.Second
)

// ErrWrongPassword is the one answer to a bad name, a bad password and a disabled account.
var ErrWrongPassword = calls.Refusal{Cause: calls.NotSignedIn, Message: "The user name or password is wrong."}

// Sessions are the sign-ins. They are checked in memory, and stored to outlive a restart.
type Sessions struct {
	db *store.Store
	// hashing lets one password be checked at a time, which leaves a core for the calls.
	hashing chan struct{}

	mu      sync.RWMutex
	byHash  map[string]store.Session
	unsaved map[string]bool // the hashes of sign-ins begun or ended that the disk does not know of
	failing bool
	saving  chan struct{} // held by whoever is writing them
}

// LoadSessions reads the stored sign-ins.
func LoadSessions(ctx context.Context, db *store.Store) (*Sessions, error) {
	stored, err := db.Sessions(ctx)
	sessions := &Sessions{
		db: db, hashing: make(chan struct{}, 1), byHash: map[string]store.Session{},
		unsaved: map[string]bool{}, saving: make(chan struct{}, 1),
	}
	for _, session := range stored {
		sessions.byHash[session.TokenHash] = session
	}
	return sessions, err
}

// Verify checks a name and password.
func (s *Sessions) Verify(ctx context.Context, name, password string) (calls.Actor, error) {
	if checkPassword(password) != nil || !namePattern.MatchString(name) {
		return calls.Actor{}, ErrWrongPassword
	}
	user, err := s.account(ctx, name)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return calls.Actor{}, err
	}
	select {
	case s.hashing <- struct{}{}:
		defer func() { <-s.hashing }()
	case <-ctx.Done():
		return calls.Actor{}, ctx.Err()
	}
	if !passwordMatches(password, user.PasswordHash) || user.Disabled {
		return calls.Actor{}, ErrWrongPassword
	}
	return calls.Actor{User: user.Name, Role: user.Role}, nil
}

// account reads an account from the database, or from memory if that is damaged or stalled.
func (s *Sessions) account(ctx context.Context, name string) (store.User, error) {
	ctx, cancel := context.WithTimeout(ctx, diskPatience)
	defer cancel()
	var user store.User
	read := make(chan error, 1)
	go func() { // a read that is stuck in the kernel heeds no context
		var err error
		user, err = s.db.User(ctx, name)
		read <- err
	}()
	select {
	case err := <-read:
		if err == nil || errors.Is(err, store.ErrNotFound) {
			return user, nil
		}
	case <-ctx.Done():
	}
	if remembered, known := s.db.RememberedUser(name); known {
		return remembered, nil
	}
	return store.User{}, store.ErrNotFound
}

// Start signs in someone who has been verified, and returns their token. It
// ends the sign-ins of whoever had the position before.
func (s *Sessions) Start(actor calls.Actor) string {
	token := rand.Text()
	session := store.Session{TokenHash: hashToken(token), Actor: actor, CreatedAt: time.Now()}
	same := s.matching(func(other calls.Actor) bool { return other == actor })
	s.end(same[:max(0, len(same)+1-maxSessions)])
	s.EndWhere(func(other calls.Actor) bool {
		return actor.Position != 0 && other.Position == actor.Position && other.User != actor.User
	})
	s.mu.Lock()
	s.byHash[session.TokenHash], s.unsaved[session.TokenHash] = session, true
	s.mu.Unlock()
	s.save()
	return token
}

// Actor says whose token this is.
func (s *Sessions) Actor(token string) (calls.Actor, bool) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	session, found := s.byHash[hashToken(token)]
	return session.Actor, found
}

// End ends one sign-in.
func (s *Sessions) End(token string) { s.end([]store.Session{{TokenHash: hashToken(token)}}) }

// EndWhere ends every sign-in that matches.
func (s *Sessions) EndWhere(match func(calls.Actor) bool) { s.end(s.matching(match)) }

// matching lists sign-ins, oldest first.
func (s *Sessions) matching(match func(calls.Actor) bool) []store.Session {
	s.mu.RLock()
	defer s.mu.RUnlock()
	var found []store.Session
	for _, session := range s.byHash {
		if match(session.Actor) {
			found = append(found, session)
		}
	}
	slices.SortFunc(found, func(a, b store.Session) int { return a.CreatedAt.Compare(b.CreatedAt) })
	return found
}

func (s *Sessions) end(sessions []store.Session) {
	s.mu.Lock()
	ended := false
	for _, session := range sessions {
		if _, known := s.byHash[session.TokenHash]; known {
			delete(s.byHash, session.TokenHash)
			s.unsaved[session.TokenHash], ended = true, true
		}
	}
	s.mu.Unlock()
	if ended {
		s.save()
	}
}

// KeepSaved stores the changes that the disk could not take at the time.
func (s *Sessions) KeepSaved(ctx context.Context) {
	for retries := time.Tick(time.Second); ; {
		select {
		case <-ctx.Done():
			return
		case <-retries:
			s.save()
		}
	}
}

// save waits a while for the changes to be stored.
func (s *Sessions) save() {
	patience, done := time.After(diskPatience), make(chan struct{})
	select {
	case s.saving <- struct{}{}:
	case <-patience:
		return
	}
	go func() {
		s.flush()
		<-s.saving
		close(done)
	}()
	select {
	case <-done:
	case <-patience:
	}
}

func (s *Sessions) flush() {
	s.mu.Lock()
	changed := s.unsaved
	s.unsaved = map[string]bool{}
	s.mu.Unlock()
	var failure error
	for hash := range changed {
		s.mu.RLock()
		session, live := s.byHash[hash]
		s.mu.RUnlock()
		err := s.db.DeleteSession(context.Background(), hash)
		if err == nil && live {
			err = s.db.AddSession(context.Background(), session)
		}
		if err == nil {
			delete(changed, hash)
		}
		failure = cmp.Or(failure, err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if failure != nil && !s.failing {
		slog.Error("cannot save a change of sign-in; it holds in memory", "error", failure)
	}
	s.failing = failure != nil
	maps.Copy(s.unsaved, changed)
}

func hashToken(token string) string {
	sum := sha256.Sum256([]byte(token))
	return hex.EncodeToString(sum[:])
}
