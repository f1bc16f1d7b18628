package web

import (
	"context"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/web/site"
)

func (r siteReply) find(t *testing.T, pattern string) string {
	t.Helper()
	found := regexp.MustCompile(pattern).FindStringSubmatch(r.body)
	if found == nil {
		t.Fatalf("no %s in:\n%s", pattern, r.body)
	}
	return found[1]
}

func signInFields(user string) string {
	return "position=0&username=" + user + "&password=" + url.QueryEscape(rig.Password)
}

func TestForeignHostsAndListingsAreRefused(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	for host, status := range map[string]int{"localhost:1": 200, "127.0.0.1": 200, "[::1]:1": 200, "rebound.example": 421, "127.0.0.1.example:1": 421} {
		psap.expect(status, "", "GET /sign-in", "", "Host", host)
	}
	for path, status := range map[string]int{"": 404, "js": 404, "js/": 404, "../go.mod": 404, "js/wire.js": 200} {
		psap.expect(status, "", "GET /static/"+path, "")
	}
}

func TestTheCookieIsHardened(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	request := httptest.NewRequest(http.MethodPost, "https://psap.example/sign-in", strings.NewReader(signInFields("admin")))
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	reply := httptest.NewRecorder()
	psap.router.ServeHTTP(reply, request)
	cookie, err := http.ParseSetCookie(reply.Header().Get("Set-Cookie"))
	rig.Must(t, err)
	if !cookie.Secure || !cookie.HttpOnly || cookie.SameSite != http.SameSiteStrictMode || cookie.Domain != "" || cookie.MaxAge != 0 {
		t.Errorf("the cookie is %s", cookie)
	}
}

func TestAKeyIsShownOnceAndRevokedAtOnce(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	for _, bad := range []string{"name=CAD", "name=&scope=calls", "name=CAD&scope=calls&scope=admin", "name=WALL&scope=wall"} {
		psap.expect(400, administrator, "POST /admin/api-keys", bad)
	}
	made := psap.expect(200, administrator, "POST /admin/api-keys", "name=CAD&scope=calls&scope=wall")
	psap.tokens["CAD"] = made.find(t, `id="new-key"[^>]* value="(\w+)"`)
	list := psap.expect(200, administrator, "GET /admin/api-keys", "")
	if strings.Contains(list.body, psap.tokens["CAD"]) {
		t.Error("the key was shown again")
	}
	psap.expect(400, "", "POST /wall-key", "key="+psap.tokens["CAD"]) // it could read calls too
	cookie, _, _ := strings.Cut(psap.expect(303, "", "POST /wall-key", "key="+psap.tokens["wall"]).header.Get("Set-Cookie"), ";")
	psap.expect(200, "", "GET /board/wall", "", "Cookie", cookie)

	socket, err := psap.dial("CAD", "/api/v1/events", psap.url)
	rig.Must(t, err)
	psap.expect(303, administrator, "POST "+list.find(t, `href="([^"]+)" aria-label="Revoke CAD"`), "")
	psap.expect(401, "CAD", "GET /api/v1/calls", "")
	if got := closeOf(t, socket); got != websocket.StatusPolicyViolation {
		t.Errorf("its stream ended with %v", got)
	}
}

func closeOf(t *testing.T, socket *websocket.Conn) websocket.StatusCode {
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	for {
		if _, _, err := socket.Read(ctx); err != nil {
			return websocket.CloseStatus(err)
		}
	}
}

func TestTwoStepSignInThroughThePages(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	secret := psap.expect(200, administrator, "GET /admin/two-step", "").find(t, `name="secret" value="(\w+)"`)
	psap.expect(400, administrator, "POST /admin/two-step", "code=wrong&secret="+secret)
	psap.expect(303, administrator, "POST /admin/two-step", "secret="+secret+"&code="+auth.Code(secret, time.Now()))

	asked := psap.expect(200, "", "POST /sign-in", signInFields("admin"))
	if asked.header.Get("Set-Cookie") != "" {
		t.Fatal("the password alone signed in")
	}
	fields := "ticket=" + asked.find(t, `name="ticket" value="(\w+)"`) + "&code="
	psap.expect(401, "", "POST /sign-in/code", fields+"wrong")
	cookie, _, _ := strings.Cut(psap.expect(303, "", "POST /sign-in/code", fields+auth.Code(secret, time.Now())).header.Get("Set-Cookie"), ";")
	psap.expect(200, "", "GET /admin/users", "", "Cookie", cookie)
	next := auth.Code(secret, time.Now().Add(30*time.Second))
	psap.expect(400, "", "POST /sign-in/code", fields+next) // the ticket is spent

	psap.expect(400, administrator, "POST /admin/two-step", "")
	psap.expect(303, administrator, "POST /admin/two-step", "code="+next)
	psap.expect(303, "", "POST /sign-in", signInFields("admin"))
}

func TestARunawayClientIsRefusedAndOthersAreNot(t *testing.T) {
	for _, message := range []string{`{"do": "unheard-of"}`, `{"offer": "v=0"}`, `{"sound_blocked": false}`} {
		t.Run(message, func(t *testing.T) { runAway(t, message) })
	}
}

func runAway(t *testing.T, order string) {
	psap := startGuardedSite(t, Options{})
	socket, err := psap.dial("calltaker", "/console/socket", psap.url)
	rig.Must(t, err)
	const burst = 5 * site.ChangeBurst
	refused := make(chan bool, 1)
	go func() {
		for {
			_, data, err := socket.Read(t.Context())
			if err != nil || strings.Contains(string(data), string(site.ErrTooManyChanges)) && len(refused) == 0 {
				refused <- err == nil
				return
			}
		}
	}()
	for sent := 0; sent < burst && len(refused) == 0; sent++ {
		rig.Must(t, socket.Write(t.Context(), websocket.MessageText, []byte(order)))
	}
	select {
	case wasRefused := <-refused:
		if !wasRefused {
			t.Fatal("the socket closed instead")
		}
	case <-time.After(30 * time.Second):
		t.Fatal("no order was refused")
	}
	psap.expect(204, supervisorRole, "POST /api/v1/position/clear", "")
}

func TestOneClientCannotOpenSocketsWithoutEnd(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	var last *websocket.Conn
	for range site.MaxUnderWay {
		var err error
		last, err = psap.dial("calls", "/api/v1/events", psap.url)
		rig.Must(t, err)
	}
	psap.expect(429, "calls", "GET /api/v1/calls", "")
	psap.expect(200, supervisorRole, "GET /api/v1/calls", "")
	rig.Must(t, last.CloseNow())
	testkit.Eventually(t, "the closed socket's place to be free", func() bool { return psap.send("calls", "GET /api/v1/calls", "").status == 200 })
}

func TestOversizedMessagesCloseTheirSocket(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	for _, path := range []string{"/console/socket", "/board/socket"} {
		socket, err := psap.dial(supervisorRole, path, psap.url)
		rig.Must(t, err)
		rig.Must(t, socket.Write(t.Context(), websocket.MessageText, make([]byte, site.MaxRequest+1)))
		if got := closeOf(t, socket); got != websocket.StatusMessageTooBig {
			t.Errorf("%s ended with %v", path, got)
		}
	}
}

func TestOneAddressCannotHoldEveryConnection(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	crowd := net.Dialer{LocalAddr: &net.TCPAddr{IP: net.IPv4(127, 0, 0, 2)}}
	var last net.Conn
	for range maxConnectionsEach + 1 {
		conn, err := crowd.Dial("tcp", strings.TrimPrefix(psap.url, "http://"))
		rig.Must(t, err)
		defer conn.Close()
		last = conn
	}
	_, _ = last.Write([]byte("GET /healthz HTTP/1.0\r\nHost: localhost\r\n\r\n")) // it may be closed already
	if count, _ := last.Read(make([]byte, 1)); count != 0 {
		t.Error("a connection past the limit was served")
	}
	psap.expect(200, "", "GET /sign-in", "")
}

func TestPlainHTTPIsForLoopbackAlone(t *testing.T) {
	for _, address := range []string{"0.0.0.0:8911", "192.0.2.1:8911", "psap.example:8911", ":8911"} {
		_, err := config.Parse(strings.NewReader(`web.listen = "` + address + `"`))
		if err == nil || !strings.Contains(err.Error(), "web.listen") {
			t.Errorf("%s: got %v", address, err)
		}
	}
}

func TestControlCharactersAreRefusedInWhatStaffType(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	for _, c := range [][2]string{
		{"POST /admin/advisories", "number=8025550142&text=Dog%1B"},
		{"POST /admin/advisories", "address=22+Mill+St%07&text=Dog"},
		{"POST /admin/map/tiles", "credit=GIS%1B"},
		{"PUT /api/v1/calls/" + psap.abandonedCall() + "/legal-hold", `{"reason": "Case\u001b[2J"}`},
	} {
		psap.expect(400, administrator, c[0], c[1]).find(t, "(cannot be shown)")
	}
}

func TestARefusedSignInKeepsTheChoiceOfNoPosition(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	if chosen := psap.expect(401, "", "POST /sign-in", "username=admin&password=wrong&position=0").find(t, `value="(\d+)" selected`); chosen != "0" {
		t.Errorf("position %s is chosen", chosen)
	}
}
