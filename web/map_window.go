package web

import (
	"net/http"

	"github.com/a-h/templ"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/web/views"
)

var errNoPositionToFollow = calls.Refusal{Cause: calls.WrongRole, Message: "The map follows a position's calls. Sign in at a position, and open it from the console."}

func (s *server) mapWindowPage(w http.ResponseWriter, r *http.Request) {
	view, found := s.followed(s.Board.Floor(), actorOf(r).Position)
	if !found {
		s.fail(w, r, errNoPositionToFollow)
		return
	}
	render(w, r, http.StatusOK, views.MapWindow(s.page(r, "Map, position "+actorOf(r).Position.String()), view))
}

// mapWindowSocket takes no orders and is no console, so the position stays with its own tab.
func (s *server) mapWindowSocket(w http.ResponseWriter, r *http.Request) {
	if actorOf(r).Position == 0 {
		s.fail(w, r, errNoPositionToFollow)
		return
	}
	socket, err := acceptSocket(w, r)
	if err != nil {
		return
	}
	defer socket.CloseNow() //nolint:errcheck // it may be closed already
	// However a connection ends, the browser makes another.
	_ = s.showBoard(socket.CloseRead(r.Context()), r, socket, func(board views.Board) []templ.Component {
		if view, found := s.followed(board.Floor, board.Viewer.Position); found {
			return view.MapWindowPanels()
		}
		_ = socket.Close(closedSignedOut, "signed out") // it may be gone already
		return nil
	})
}

// followed shares the consoles' scene, unless that is from before the position's screen changed.
func (s *server) followed(floor *calls.Floor, position calls.Position) (view views.Console, found bool) {
	scene := s.consoles.scenes.current(s.Center, false)
	if was, is := scene.floor.Desks[position], floor.Desks[position]; was == nil || is == nil || was.Screen != is.Screen {
		scene = s.consoles.scenes.current(s.Center, true)
	}
	if scene.floor.Desks[position] == nil {
		return view, false
	}
	return scene.Console(position), true
}
