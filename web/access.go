package web

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/web/views"
)

const (
	apiKeysPath = "/admin/api-keys"
	twoStepPath = "/admin/two-step"
	// wallCookieSeconds is the longest that browsers keep a cookie.
	wallCookieSeconds = 400 * 24 * 60 * 60
)

func (a adminPages) accessRoutes(r chi.Router) {
	r.Get(apiKeysPath, func(w http.ResponseWriter, r *http.Request) { a.showAPIKeys(w, r, views.APIKeyForm{}, nil) })
	r.Post(apiKeysPath, a.form(a.addAPIKey))
	r.Get(apiKeysPath+"/{id}/revoke", a.askRevokeAPIKey)
	r.Post(apiKeysPath+"/{id}/revoke", a.form(a.revokeAPIKey))
	r.Get(twoStepPath, func(w http.ResponseWriter, r *http.Request) { a.showTwoStep(w, r, auth.NewSecret(), nil) })
	r.Post(twoStepPath, a.form(a.changeTwoStep))
}

func (a adminPages) showAPIKeys(w http.ResponseWriter, r *http.Request, form views.APIKeyForm, refusal error) {
	a.show(w, r, "API keys", refusal, views.AdminAPIKeys(a.Sessions.Keys(), form))
}

// addAPIKey answers with the page itself, since a redirect would have to carry the key in its address.
func (a adminPages) addAPIKey(w http.ResponseWriter, r *http.Request) {
	form := views.APIKeyForm{Name: r.PostFormValue("name")}
	for _, scope := range r.PostForm["scope"] {
		form.Scopes = append(form.Scopes, settings.Scope(scope))
	}
	key, secret, err := a.Sessions.AddKey(r.Context(), actorOf(r).User, form.Name, form.Scopes)
	if err == nil {
		a.Audit(actorOf(r), fmt.Sprintf("Made the API key %s, for %v", key.Name, key.Scopes))
		form = views.APIKeyForm{Made: key.Name, Secret: secret}
	}
	a.showAPIKeys(w, r, form, err)
}

func (a adminPages) askRevokeAPIKey(w http.ResponseWriter, r *http.Request) {
	keys := a.Sessions.Keys()
	index := slices.IndexFunc(keys, func(key settings.APIKey) bool { return key.ID == chi.URLParam(r, "id") })
	if index < 0 {
		a.fail(w, r, store.ErrNotFound)
		return
	}
	a.show(w, r, "Revoke the key "+keys[index].Name+"?", nil, views.AdminConfirm("Whatever uses it is cut off at once.", "Revoke", 0, apiKeysPath))
}

func (a adminPages) revokeAPIKey(w http.ResponseWriter, r *http.Request) {
	gone, err := a.Sessions.RevokeKey(r.Context(), chi.URLParam(r, "id"))
	if err != nil {
		a.showAPIKeys(w, r, views.APIKeyForm{}, err)
		return
	}
	a.done(w, r, "Revoked the API key "+gone.Name, apiKeysPath, "deleted")
}

func (a adminPages) showTwoStep(w http.ResponseWriter, r *http.Request, secret string, refusal error) {
	a.show(w, r, "Two-step sign-in", refusal, views.AdminTwoStep(a.Sessions.HasTwoStep(actorOf(r).User), secret))
}

func (a adminPages) changeTwoStep(w http.ResponseWriter, r *http.Request) {
	user, secret, code := actorOf(r).User, r.PostFormValue("secret"), r.PostFormValue("code")
	var err error
	what := "Turned on two-step sign-in"
	if secret != "" {
		err = a.Sessions.TurnOnTwoStep(r.Context(), user, secret, code)
	} else {
		what, secret, err = "Turned off two-step sign-in", auth.NewSecret(), a.Sessions.TurnOffTwoStep(r.Context(), user, code)
	}
	if err != nil {
		a.showTwoStep(w, r, secret, err)
		return
	}
	a.done(w, r, what, twoStepPath, "saved")
}

func (s *server) wallKeyPage(w http.ResponseWriter, r *http.Request) {
	s.showWallKey(w, r, nil)
}

func (s *server) showWallKey(w http.ResponseWriter, r *http.Request, refusal error) {
	page, status := s.formPage(r, "Wall display", refusal)
	render(w, r, status, views.WallKey(page))
}

// wallKeyForm leaves a key in a wall display's browser, so that nobody need be signed in there.
func (s *server) wallKeyForm(w http.ResponseWriter, r *http.Request) {
	err := readForm(w, r)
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
