package site

import (
	"net/http"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/ui"
)

// wallCookieSeconds is the longest that browsers keep a cookie.
const wallCookieSeconds = 400 * 24 * 60 * 60

func (s *Site) wallKeyPage(w http.ResponseWriter, r *http.Request) {
	s.showWallKey(w, r, nil)
}

func (s *Site) showWallKey(w http.ResponseWriter, r *http.Request, refusal error) {
	page, status := s.FormPage(r, "Wall display", refusal)
	Render(w, r, status, ui.WallKey(page))
}

// wallKeyForm leaves a key in a wall display's browser, so that nobody need be signed in there.
func (s *Site) wallKeyForm(w http.ResponseWriter, r *http.Request) {
	err := ReadForm(w, r)
	secret := strings.TrimSpace(r.PostForm.Get("key"))
	if _, scopes, _ := s.Sessions.Key(secret); err == nil && !slices.Equal(scopes, []settings.Scope{auth.ShowWall}) {
		err = calls.Refusal{Cause: calls.BadInput, Message: "That is not a key for the wall display alone."}
	}
	if err != nil {
		s.showWallKey(w, r, err)
		return
	}
	setSessionCookie(w, r, secret, wallCookieSeconds)
	http.Redirect(w, r, "/board/wall", http.StatusSeeOther)
}
