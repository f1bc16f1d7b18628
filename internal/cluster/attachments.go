package cluster

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/records/attachment"
)

func (n *Node) attachments() *attachment.Store {
	return attachment.NewStore(n.config().DataDir, n.archive.Room)
}

func (n *Node) attachmentRoutes(mux *http.ServeMux) {
	mux.Handle("POST /attachments/names", answer(func(_ context.Context, all bool) ([]string, error) { return n.attachmentNames(all), nil }))
	mux.HandleFunc("POST /attachments/file", func(w http.ResponseWriter, r *http.Request) {
		var name string
		_ = json.NewDecoder(r.Body).Decode(&name) // no file has the empty name
		file, err := n.attachments().OpenNamed(name)
		if err != nil {
			http.Error(w, err.Error(), http.StatusConflict)
			return
		}
		defer file.Close()
		_, _ = io.Copy(w, file) // the asker checks the sum
	})
}

// attachmentNames lists every file, or only those of the days on which a call may still be getting more.
func (n *Node) attachmentNames(all bool) (names []string) {
	store, now := n.attachments(), time.Now()
	days := []string{attachment.Day(now), attachment.Day(now.Add(-24 * time.Hour))}
	if all {
		days = store.Days()
	} else if term := n.term.Load(); term != nil {
		for _, call := range term.Center.Board.Floor().Calls {
			if day := attachment.Day(call.StartedAt); !slices.Contains(days, day) {
				days = append(days, day)
			}
		}
	}
	for _, day := range days {
		names = append(names, store.Names(day)...)
	}
	return names
}

// copyAttachments fetches whatever any other server has and this one lacks. The active server does so too.
func (n *Node) copyAttachments(ctx context.Context) {
	report, swept := reporter("cannot copy attachments"), map[string]bool{}
	for clock.Sleep(ctx, growthPeriod) {
		var problems []error
		for _, peer := range n.peers.all() {
			if peer.Witness || time.Since(peer.heardAt) > absence {
				delete(swept, peer.Name)
				continue
			}
			// A server of an earlier release gives no list, and has no attachments.
			names, err := ask[[]string](ctx, n.link.client, peer.Address, "/attachments/names", !swept[peer.Name])
			if err == nil {
				swept[peer.Name], err = n.fetchAttachments(ctx, peer.Address, names)
				problems = append(problems, err)
			}
		}
		report(ctx, errors.Join(problems...))
	}
}

// fetchAttachments goes on past a damaged file, and stops when the disk or the link fails.
func (n *Node) fetchAttachments(ctx context.Context, address string, names []string) (triedAll bool, damage error) {
	store := n.attachments()
	for _, name := range slices.DeleteFunc(names, store.Has) {
		var theirs bytes.Buffer
		if err := n.archive.Room(); err != nil {
			return false, err
		}
		if err := n.link.fetch(ctx, address, "/attachments/file", name, &theirs); err != nil {
			return false, err
		}
		if err := store.Adopt(name, theirs.Bytes()); err != nil {
			damage = err
		}
	}
	return true, damage
}
