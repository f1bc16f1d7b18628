package console

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location"
	"github.com/answerpoint/answerpoint/web/console/views"
	"github.com/answerpoint/answerpoint/web/site"
)

const (
	// maxEarlierKept bounds the ended conversations that are held in memory for the consoles.
	maxEarlierKept  = 500
	earlierPatience = 10 * time.Second
)

// earlierConversations reads what texters wrote before, beside the consoles, which never wait on the disk.
type earlierConversations struct {
	list func(*calls.Call) []location.EarlierCall
	find func(context.Context, calls.CallID) (*calls.Call, error)

	mu   sync.Mutex
	kept map[calls.CallID]*calls.Call // nil until it has been read
}

func (e *earlierConversations) of(call *calls.Call) (found views.EarlierConversations) {
	list, place := e.list(call), len(found)
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, earlier := range list {
		if !earlier.TTY && !earlier.Texted || place == 0 {
			continue
		}
		read, asked := e.kept[earlier.ID]
		if !asked {
			if e.kept == nil || len(e.kept) >= maxEarlierKept {
				e.kept = map[calls.CallID]*calls.Call{}
			}
			e.kept[earlier.ID] = nil
			go e.read(earlier.ID)
		}
		if read == nil || len(read.TTY.Lines) > 0 {
			place--
			found[place] = read
		}
	}
	return found
}

func (e *earlierConversations) read(id calls.CallID) {
	ctx, cancel := context.WithTimeout(context.Background(), earlierPatience)
	defer cancel()
	call, err := e.find(ctx, id)
	if _, gone := errors.AsType[site.NotFound](err); err != nil && !gone {
		slog.Warn("cannot read an earlier conversation", "call", id, "error", err)
		<-ctx.Done() // so that a failed disk is not asked at every change
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.kept[id] = call; err != nil && ctx.Err() != nil {
		delete(e.kept, id)
	}
}
