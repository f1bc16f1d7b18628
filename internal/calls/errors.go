package calls

import "fmt"

// Cause sorts refusals, so that an adapter can choose a status code.
type Cause int

// The causes of a refusal.
const (
	WrongState Cause = iota
	WrongRole
	BadInput
	NotSignedIn
)

// Refusal is why a command was not carried out, in words fit for a call taker.
type Refusal struct {
	Cause   Cause
	Message string
}

func (r Refusal) Error() string { return r.Message }

func refuse(cause Cause, format string, args ...any) error {
	return Refusal{cause, fmt.Sprintf(format, args...)}
}

// Refusals that several rules share.
var (
	ErrAlreadyAnswered = Refusal{WrongState, "That call has already been answered."}
	ErrCallEnded       = Refusal{WrongState, "That call has ended."}
	ErrNotOnCall       = Refusal{WrongState, "You are not on that call."}
	ErrOnCall          = Refusal{WrongState, "Hold or release your call first."}
	ErrSupervisorsOnly = Refusal{WrongRole, "Only a supervisor can do that."}
	ErrNoPosition      = Refusal{WrongRole, "Sign in at a position to do that."}
	ErrNotSignedIn     = Refusal{NotSignedIn, "You are no longer signed in at this position."}
)
