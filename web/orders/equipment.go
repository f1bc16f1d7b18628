package orders

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/cluster"
	"github.com/answerpoint/answerpoint/internal/location"
)

// AskALI makes a request by hand, and waits for its answer.
func AskALI(ctx context.Context, locator *location.Locator, by calls.Actor, request location.HandRequest) (calls.ALI, error) {
	answered, err := locator.AskByHand(by, request)
	if err != nil {
		return calls.ALI{}, err
	}
	select {
	case record := <-answered:
		return record, nil
	case <-ctx.Done():
		return calls.ALI{}, ctx.Err()
	}
}

// RaiseInput raises an alarm input.
func RaiseInput(board *switchboard.Switchboard, by calls.Actor, input calls.RaiseInput) error {
	return changeInput(board, by, input.Name, input, "Raised")
}

// ClearInput clears an alarm input.
func ClearInput(board *switchboard.Switchboard, by calls.Actor, name string) error {
	return changeInput(board, by, name, calls.AlarmCleared{Key: calls.InputKey(name)}, "Cleared")
}

// changeInput audits a person's or a key's change, unless it changed nothing.
func changeInput(board *switchboard.Switchboard, by calls.Actor, name string, command calls.Command, verb string) error {
	before := board.Floor().Alarms[calls.InputKey(name)]
	err := board.Do(command)
	if err == nil && by.User != "" && before != board.Floor().Alarms[calls.InputKey(name)] {
		board.Audit(by, verb+" the alarm input "+name)
	}
	return err
}

// SwitchOver hands the calls to the standby.
func SwitchOver(ctx context.Context, board *switchboard.Switchboard, node *cluster.Node, by calls.Actor) error {
	to, err := node.Successor()
	if err != nil {
		return err
	}
	board.Audit(by, "Asked to switch over from server "+node.Name()+" to "+to.Name)
	return node.HandOver(ctx)
}
