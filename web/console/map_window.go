package console

import (
	"net/http"

	"github.com/a-h/templ"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/web/console/views"
	"github.com/answerpoint/answerpoint/web/site"
)

var errNoPositionToFollow = calls.Refusal{Cause: calls.WrongRole, Message: "The map follows a position's calls. Sign in at a position, and open it from the console."}

func (s *Server) mapWindowPage(w http.ResponseWriter, r *http.Request) {
	view, found := s.followed(s.Board.Floor(), site.ActorOf(r).Position)
	if !found {
		s.Fail(w, r, errNoPositionToFollow)
		return
	}
	site.Render(w, r, http.StatusOK, views.MapWindow(s.Page(r, "Map, position "+site.ActorOf(r).Position.String()), view))
}

// mapWindowSocket takes no orders and is no console, so the position stays with its own tab.
func (s *Server) mapWindowSocket(w http.ResponseWriter, r *http.Request) {
	if site.ActorOf(r).Position == 0 {
		s.Fail(w, r, errNoPositionToFollow)
		return
	}
	socket, err := site.AcceptSocket(w, r)
	if err != nil {
		return
	}
	defer socket.CloseNow() //nolint:errcheck // it may be closed already
	// However a connection ends, the browser makes another.
	_ = s.Feed(socket.CloseRead(r.Context()), r, socket, func(floor *calls.Floor) []templ.Component {
		if view, found := s.followed(floor, site.ActorOf(r).Position); found {
			return view.MapWindowPanels()
		}
		_ = socket.Close(site.ClosedSignedOut, "signed out") // it may be gone already
		return nil
	})
}

// followed shares the consoles' scene, unless that is from before the position's screen changed.
func (s *Server) followed(floor *calls.Floor, position calls.Position) (view views.Console, found bool) {
	scene := s.consoles.scenes.current(s.Board, s.sources, false)
	if was, is := scene.floor.Desks[position], floor.Desks[position]; was == nil || is == nil || was.Screen != is.Screen {
		scene = s.consoles.scenes.current(s.Board, s.sources, true)
	}
	if scene.floor.Desks[position] == nil {
		return view, false
	}
	return scene.Console(position), true
}
