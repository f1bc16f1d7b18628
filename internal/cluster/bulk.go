package cluster

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/clock"
)

// bulkPatience is how long one piece of bulk data waits for a slow member.
const bulkPatience = 2 * time.Second

// bulkWindow is where the log stood after each of the last few pieces. No more than those are on their way to any member.
type bulkWindow struct {
	mu     sync.Mutex
	agreed [4]uint64
}

func (w *bulkWindow) slide(agreed uint64) (oldest uint64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	oldest = w.agreed[0]
	copy(w.agreed[:], w.agreed[1:])
	w.agreed[len(w.agreed)-1] = agreed
	return oldest
}

// paceBulk follows each piece of a large write. The log keeps order, so a call's entry would else wait behind all of it.
func (n *Node) paceBulk(ctx context.Context) {
	n.settle(bulkPatience)
	agreed, _ := n.log.reach()
	due := n.bulk.slide(agreed.Index)
	ctx, cancel := context.WithTimeout(ctx, bulkPatience)
	defer cancel()
	// One that was behind before this began is not waited for.
	late := func(p Status) bool { return !p.failing && !p.DiskFailed && p.Applied < due && n.nearlyLevel(p) }
	for slices.ContainsFunc(n.peers.all(), late) {
		if !clock.Sleep(ctx, stepPeriod/5) {
			return
		}
	}
}
