package site

import (
	"context"
	"errors"
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

// FindCall finds a call, live or stored.
func (s *Site) FindCall(ctx context.Context, id calls.CallID) (*calls.Call, error) {
	call, err := s.Store.FindCall(ctx, s.Board.Floor(), id)
	if errors.Is(err, store.ErrNotFound) {
		return nil, errNoSuchCall
	}
	return call, err
}

// CallHandler answers a request about one call. It returns an error only before it has written anything.
type CallHandler func(http.ResponseWriter, *http.Request, *calls.Call) error

// OnCall finds the call that the path names.
func (s *Site) OnCall(handle CallHandler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		call, err := s.FindCall(r.Context(), calls.CallID(chi.URLParam(r, "id")))
		if err == nil {
			err = handle(w, r, call)
		}
		if err != nil {
			s.Fail(w, r, err)
		}
	}
}
