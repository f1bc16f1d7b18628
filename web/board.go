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

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/static"
	"github.com/answerpoint/answerpoint/web/views"
)

// boardPause keeps a surge from redrawing a board for every event.
const boardPause = 100 * time.Millisecond

func (s *server) boardRoutes(r chi.Router) {
	r.Get("/board", func(w http.ResponseWriter, r *http.Request) {
		render(w, r, http.StatusOK, views.BoardPage(s.page(r, "Board"), s.board(r, s.Board.Floor())))
	})
	r.Get("/board/wall", func(w http.ResponseWriter, r *http.Request) {
		render(w, r, http.StatusOK, views.WallPage(s.page(r, "Wall"), s.board(r, s.Board.Floor())))
	})
	r.Get("/board/socket", s.boardSocket(views.Board.Panels))
	r.Get("/board/wall/socket", s.boardSocket(views.Board.WallPanels))
	r.Get("/alarms/socket", s.boardSocket(views.Board.AlarmPanels))
}

func (s *server) board(r *http.Request, floor *calls.Floor) views.Board {
	return views.Board{Floor: floor, Viewer: actorOf(r), Today: s.Watch.Today.Figures(time.Now())}
}

// boardSocket keeps a page's panels current. It is no console: the floor never hears of it.
func (s *server) boardSocket(panels func(views.Board) []templ.Component) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		socket, err := websocket.Accept(w, r, nil)
		if err != nil {
			return
		}
		socket.SetReadLimit(maxRequest)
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
		if err := s.obeyBoard(ctx, r, data); err != nil {
			_, refused := explain(err)
			if sendToBoard(ctx, socket, toBrowser{Refused: refused}) != nil {
				return
			}
		}
	}
}

// obeyBoard does the few things that a board may, at the supervisor's own position.
func (s *server) obeyBoard(ctx context.Context, r *http.Request, data []byte) error {
	var o order
	if err := decodeJSON(data, &o); err != nil {
		return err
	}
	actor, good := s.holder(tokenOf(r))
	switch {
	case !good:
		return calls.ErrNotSignedIn
	case o.Do == "silence-alarms":
		return s.Board.Do(calls.SilenceAlarmsAs{Actor: actor})
	case actor.Role != calls.Supervisor:
		return calls.ErrSupervisorsOnly
	case o.Do == "stop-listening": // following nobody ends a monitor and, unlike release, can never end a call
		o = order{Do: "follow"}
	case o.Do != "monitor" && o.Do != "barge":
		return badInput("The board cannot do that. Use the console.")
	}
	_, err := s.carryOut(ctx, actor, o)
	return err
}
