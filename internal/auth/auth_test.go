package auth

import (
	"encoding/base32"
	"errors"
	"net/netip"
	"testing"
	"testing/synctest"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/store"
)

const password = "correct horse 911 staple"

var desk, stranger = netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("192.0.2.66")

// room is real sign-ins on a real database and call loop, under a fake clock.
type room struct {
	*Sessions
	t    *testing.T
	loop *switchboard.Switchboard
}

func inRoom(t *testing.T, test func(room)) {
	synctest.Test(t, func(t *testing.T) {
		db, err := store.Open(t.Context(), t.TempDir())
		must(t, err)
		t.Cleanup(func() { must(t, db.Close()) })
		for name, role := range map[string]calls.Role{"ana": calls.Supervisor, "root": calls.Admin} {
			must(t, AddUser(t.Context(), db, name, role, password))
		}
		floor, last, err := db.Replay(t.Context(), calls.Rules{HoldRecall: time.Minute, Positions: []calls.Position{1, 2}, Groups: []calls.TrunkGroup{{Name: "911", Kind: calls.Emergency, Trunks: []int{1}}}})
		must(t, err)
		r := room{t: t, loop: switchboard.New(floor, last, 0, db.Append)}
		r.Sessions, err = LoadSessions(t.Context(), db)
		must(t, err)
		r.SeatAt(r.loop)
		stopped := make(chan struct{})
		t.Cleanup(func() { <-stopped })
		go func() {
			defer close(stopped)
			r.loop.Run(t.Context(), func(switchboard.Change) {})
		}()
		test(r)
	})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (r room) prove(user string, position calls.Position) Proof {
	r.t.Helper()
	proof, err := r.Verify(r.t.Context(), desk, user, password)
	must(r.t, err)
	proof.Position = position
	return proof
}

func (r room) signIn(user string, position calls.Position) string {
	r.t.Helper()
	token, err := r.Start(r.prove(user, position), "")
	must(r.t, err)
	return token
}

// live does not count as a use.
func (r room) live(token string) bool {
	r.mu.RLock()
	defer r.mu.RUnlock()
	_, found := r.byHash[hashToken(token)]
	return found
}

func (r room) demote(name string) {
	r.t.Helper()
	user, err := r.db.User(r.t.Context(), name)
	must(r.t, err)
	_, err = ChangeUser(r.t.Context(), r.db, UserChange{Name: name, Revision: Revision(user), Role: calls.CallTaker})
	must(r.t, err)
}

// leaveUnused backdates every sign-in, which is quicker than a day of the call loop's ticks, and reviews them.
func (r room) leaveUnused(span time.Duration) {
	for hash, session := range r.byHash {
		session.UsedAt = session.UsedAt.Add(-span)
		r.byHash[hash] = session
	}
	r.review(r.t.Context())
}

func TestARevocationCatchesASignInUnderWay(t *testing.T) {
	inRoom(t, func(r room) {
		proof := r.prove("ANA", 1)
		r.demote("ana")
		must(r.t, r.Revoke("ana"))
		if _, err := r.Start(proof, ""); !errors.Is(err, errAccountChanged) || len(r.loop.Floor().Desks) != 0 {
			r.t.Fatalf("got %v, with desks %v", err, r.loop.Floor().Desks)
		}
		r.signIn("ana", 1)
	})
}

func TestARoleChangedInTheDatabaseLeavesNoStaleDesk(t *testing.T) {
	inRoom(t, func(r room) {
		token, other := r.signIn("ana", 1), r.signIn("root", 2)
		r.demote("ana")
		r.review(r.t.Context())
		if r.live(token) || r.loop.Floor().Desks[1] != nil || !r.live(other) {
			r.t.Fatal("the review did not sign out exactly the changed user")
		}
	})
	inRoom(t, func(r room) { // the user signs in again before any review
		earlier := r.signIn("ana", 1)
		r.demote("ana")
		later := r.signIn("ana", 1)
		r.review(r.t.Context())
		if r.live(earlier) || !r.live(later) || r.loop.Floor().Desks[1].Role != calls.CallTaker {
			r.t.Fatalf("the desk is %+v", r.loop.Floor().Desks[1])
		}
	})
}

func TestSignInsExpireButNeverAtWork(t *testing.T) {
	ana := calls.Actor{User: "ana", Role: calls.Supervisor, Position: 1}
	answer := []calls.Command{calls.Arrive{Call: "c", Group: "911", ANI: calls.FailedANI()}, calls.Act{By: ana, Action: calls.Answer{Call: "c"}}}
	for name, work := range map[string][]calls.Command{
		"idle":         nil,
		"on a call":    answer,
		"holding one":  {answer[0], answer[1], calls.Act{By: ana, Action: calls.Hold{Call: "c"}}},
		"at a console": {calls.Act{By: ana, Action: calls.ReportConsole{Connected: true}}},
	} {
		inRoom(t, func(r room) {
			seated, used, unused := r.signIn("ana", 1), r.signIn("root", 0), r.signIn("root", 0)
			for _, command := range work {
				must(r.t, r.loop.Do(command))
			}
			r.leaveUnused(idleLimit - time.Hour)
			r.Actor(used)
			r.leaveUnused(time.Hour)
			r.leaveUnused(time.Hour)
			if stays := work != nil; r.live(seated) != stays || (r.loop.Floor().Desks[1] != nil) != stays || !r.live(used) || r.live(unused) {
				r.t.Errorf("%s: seated %v, used %v, unused %v", name, r.live(seated), r.live(used), r.live(unused))
			}
		})
	}
}

func TestWrongPasswordsSlowTheirAddressAndLockNobodyOut(t *testing.T) {
	inRoom(t, func(r room) {
		try := func(from netip.Addr, password string) (time.Duration, error) {
			began := time.Now()
			_, err := r.Verify(r.t.Context(), from, "ana", password)
			return time.Since(began), err
		}
		for index := range freeFailures + 2 {
			if waited, err := try(stranger, "a wrong password"); !errors.Is(err, ErrWrongPassword) || (waited == slowPause) != (index >= freeFailures) {
				r.t.Fatalf("try %d waited %v for %v", index, waited, err)
			}
		}
		if waited, err := try(desk, password); waited != 0 || err != nil {
			r.t.Errorf("from elsewhere the user waited %v for %v", waited, err)
		}
		if waited, err := try(stranger, password); waited != slowPause || err != nil {
			r.t.Errorf("from the same address the user waited %v for %v", waited, err)
		}
		_, _ = try(stranger, "a wrong password")
		r.turns.lanes[stranger].lastFailure = time.Now().Add(-forgiveAfter)
		for range 2 {
			if waited, _ := try(stranger, "a wrong password"); waited != 0 {
				r.t.Errorf("a forgiven address waited %v", waited)
			}
		}
	})
}

func TestAKnownComputerIsNextHoweverMuchJunkWaits(t *testing.T) {
	queue := turns{lanes: map[netip.Addr]*lane{}}
	queue.recognize(desk)
	running, _ := queue.join(stranger)
	refused := 0
	for range maxWaiting + 10 {
		if _, err := queue.join(stranger); err != nil {
			refused++
		}
	}
	for from, count := netip.MustParseAddr("2001:db8::1"), 0; count < maxLanes+10; from, count = from.Next(), count+1 {
		_, err := queue.join(from)
		must(t, err)
	}
	mine, err := queue.join(desk)
	must(t, err)
	queue.finish(running, true)
	if len(mine.verdict) != 1 || refused != 10 {
		t.Errorf("the known computer was called %d times, and %d tries were refused", len(mine.verdict), refused)
	}
}

func TestCodesMatchRFC6238(t *testing.T) {
	secret := base32.StdEncoding.EncodeToString([]byte("12345678901234567890"))
	for at, want := range map[int64]string{59: "287082", 1111111109: "081804", 1234567890: "005924", 20000000000: "353130"} {
		if got := Code(secret, time.Unix(at, 0)); got != want {
			t.Errorf("at %d: got %s, want %s", at, got, want)
		}
	}
}

func TestACodeWorksOnceAndGuessingStops(t *testing.T) {
	inRoom(t, func(r room) {
		secret, proof := NewSecret(), r.prove("root", 0)
		must(r.t, r.TurnOnTwoStep(r.t.Context(), "root", secret, Code(secret, time.Now())))
		gives := func(code string, want error) {
			r.t.Helper()
			if _, err := r.Start(proof, code); !errors.Is(err, want) {
				r.t.Fatalf("code %q: got %v, want %v", code, err, want)
			}
		}
		gives("", ErrCodeNeeded)
		gives(Code(secret, time.Now()), nil)
		gives(Code(secret, time.Now()), errWrongCode)
		ticket := r.Park(proof)
		for range freeCodes - 1 {
			gives("wrong", errWrongCode)
		}
		gives(Code(secret, time.Now().Add(stepSeconds*time.Second)), errTooManyCodes)
		time.Sleep(codePause)
		if _, found := r.Parked(ticket); found {
			r.t.Error("a ticket outlived its time")
		}
		gives(Code(secret, time.Now()), nil)
	})
}
