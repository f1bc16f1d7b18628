package center

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/dispatch"
	"github.com/answerpoint/answerpoint/internal/health"
	"github.com/answerpoint/answerpoint/internal/location"
	"github.com/answerpoint/answerpoint/internal/records/reports"
	"github.com/answerpoint/answerpoint/internal/records/retention"
)

// The pages still use these names for what has moved out of the center.

type (
	HandRequest = location.HandRequest
	EarlierCall = location.EarlierCall
)

const (
	MaxEarlier = location.MaxEarlier
	MaxReason  = location.MaxReason
)

var (
	CADLink   = dispatch.CADLink
	NewCallID = switchboard.NewCallID
)

type oldNames struct {
	Atlas  *location.CountyMap
	Keeper *retention.Service
	Watch  *health.Monitor
	Clerk  struct {
		Reports  *reports.Maker
		Schedule reports.Schedule
	}
}

func (c *Center) keepOldNames() {
	c.Atlas, c.Keeper, c.Watch, c.Clerk.Reports, c.Clerk.Schedule = c.CountyMap, c.Retention, c.Monitor, c.Reports, c.ReportSchedule
}

func (c *Center) ALILinks() []string                   { return c.Locator.Links() }
func (c *Center) ALIDatabases() []location.ALIDatabase { return c.Locator.Databases() }
func (c *Center) Audit(by calls.Actor, what string)    { c.Board.Audit(by, what) }
func (c *Center) AuditCall(by calls.Actor, id calls.CallID, what string) {
	c.Board.AuditCall(by, id, what)
}
func (c *Center) Call(ctx context.Context, id calls.CallID) (*calls.Call, error) {
	return c.Store.FindCall(ctx, c.Board.Floor(), id)
}

func (c *Center) AnnouncementWAV() []byte { return c.Telephony.AnnouncementWAV() }
func (c *Center) HearsHeadset(position calls.Position) bool {
	return c.Telephony.HearsHeadset(position)
}
func (c *Center) ConnectHeadset(position calls.Position, offer string) (string, error) {
	return c.Telephony.ConnectHeadset(position, offer)
}
