package web

import (
	"context"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/a-h/templ"
	"github.com/coder/websocket"
	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/static"
	"github.com/answerpoint/answerpoint/web/views"
)

// boardPause keeps a surge from redrawing a board for every event.
const boardPause = 100 * time.Millisecond

func (s *server) boardRoutes(r chi.Router) {
	supervisors, wall := r.With(s.signedIn, s.only(calls.Supervisor, calls.Admin)), r.With(s.keyOr(auth.ShowWall, calls.Supervisor, calls.Admin))
	supervisors.Get("/board", func(w http.ResponseWriter, r *http.Request) {
		render(w, r, http.StatusOK, views.BoardPage(s.page(r, "Board"), s.board(r, s.Board.Floor())))
	})
	wall.Get("/board/wall", func(w http.ResponseWriter, r *http.Request) {
		render(w, r, http.StatusOK, views.WallPage(s.page(r, "Wall"), s.board(r, s.Board.Floor())))
	})
	supervisors.Get("/board/socket", s.boardSocket(views.Board.Panels))
	wall.Get("/board/wall/socket", s.boardSocket(views.Board.WallPanels))
	supervisors.Get("/alarms/socket", s.boardSocket(views.Board.AlarmPanels))
}

func (s *server) board(r *http.Request, floor *calls.Floor) views.Board {
	viewer := actorOf(r)
	return views.Board{Floor: floor, Viewer: viewer, Keymap: s.Settings.Keymaps.Get()[viewer.User], Today: s.Watch.Today.Figures(time.Now())}
}

// boardSocket keeps a page's panels current. It is no console: the floor never hears of it.
func (s *server) boardSocket(panels func(views.Board) []templ.Component) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		socket, err := acceptSocket(w, r)
		if err != nil {
			return
		}
		ctx, cancel := context.WithCancel(r.Context())
		var listening sync.WaitGroup
		defer listening.Wait()
		defer cancel()
		defer socket.CloseNow() //nolint:errcheck // it may be closed already
		listening.Go(func() {
			defer cancel()
			defer logFault()
			s.listenToBoard(ctx, r, socket)
		})
		_ = s.showBoard(ctx, r, socket, panels) // however a connection ends, the browser makes another
	}
}

func (s *server) showBoard(ctx context.Context, r *http.Request, socket *websocket.Conn, panels func(views.Board) []templ.Component) error {
	shown := map[int]string{}
	for message := (toBrowser{Version: static.Version()}); ; message = (toBrowser{}) {
		snapshot := s.Board.Snapshot()
		if _, good := s.holder(tokenOf(r)); !good {
			return socket.Close(closedSignedOut, "signed out")
		}
		for index, panel := range panels(s.board(r, snapshot.Floor)) {
			var html strings.Builder
			if err := panel.Render(ctx, &html); err != nil {
				return err
			}
			if shown[index] != html.String() {
				shown[index] = html.String()
				message.Panels = append(message.Panels, html.String())
			}
		}
		if s.Health() != nil {
			clear(shown) // nothing is sent, so the page says that it is stale
		} else if err := sendToBoard(ctx, socket, message); err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return nil
		case <-snapshot.Stale:
			time.Sleep(boardPause)
		case <-time.After(beatPeriod):
		}
	}
}

func sendToBoard(ctx context.Context, socket *websocket.Conn, message toBrowser) error {
	message.Now = time.Now().UnixMilli()
	return sendJSON(ctx, socket, message)
}

func (s *server) listenToBoard(ctx context.Context, r *http.Request, socket *websocket.Conn) {
	for {
		_, data, err := socket.Read(ctx)
		if err != nil {
			return
		}
		if err := s.obeyBoard(r, data); err != nil {
			_, refused := explain(err)
			if sendToBoard(ctx, socket, toBrowser{Refused: refused}) != nil {
				return
			}
		}
	}
}

// boardOrders are the few things that a board may do. Those on a call are done at the supervisor's own position.
var boardOrders = map[string]func(calls.Actor, calls.CallID) calls.Command{
	"silence-alarms": func(by calls.Actor, _ calls.CallID) calls.Command { return calls.SilenceAlarmsAs{Actor: by} },
	"monitor": func(by calls.Actor, id calls.CallID) calls.Command {
		return calls.Act{By: by, Action: calls.Monitor{Call: id}}
	},
	"barge": func(by calls.Actor, id calls.CallID) calls.Command {
		return calls.Act{By: by, Action: calls.Barge{Call: id}}
	},
	// Following nobody ends a monitor and, unlike release, can never end a call.
	"stop-listening": func(by calls.Actor, _ calls.CallID) calls.Command { return calls.Act{By: by, Action: calls.Follow{}} },
}

var errNotOnTheBoard = calls.Refusal{Cause: calls.BadInput, Message: "The board cannot do that. Use the console."}

func (s *server) obeyBoard(r *http.Request, data []byte) error {
	var o order
	if err := decodeJSON(data, &o); err != nil {
		return err
	}
	actor, good := s.person(tokenOf(r))
	switch {
	case !good:
		return calls.ErrNotSignedIn
	case actor.Role != calls.Supervisor && o.Do != "silence-alarms":
		return calls.ErrSupervisorsOnly
	case boardOrders[o.Do] == nil:
		return errNotOnTheBoard
	}
	if err := s.limits.allowChange(actor); err != nil {
		return err
	}
	return s.Board.Do(boardOrders[o.Do](actor, o.Call))
}
