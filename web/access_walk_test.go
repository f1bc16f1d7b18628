package web

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/console"
	"github.com/answerpoint/answerpoint/web/orders"
	"github.com/answerpoint/answerpoint/web/site"
	"github.com/answerpoint/answerpoint/web/supervisor"
)

// visitors are every role and scope, someone with no token, and someone with a false one.
func visitors() []string {
	all := []string{"", "forger"}
	for _, role := range auth.Roles() {
		all = append(all, string(role))
	}
	for _, scope := range auth.Scopes() {
		all = append(all, string(scope))
	}
	return all
}

func permits(rule, who string) bool {
	return rule == anyone || slices.Contains(strings.Fields(rule), who)
}

func rulesIn(table map[string][]string) map[string]string {
	rules := map[string]string{}
	for rule, names := range table {
		for _, name := range names {
			rules[name] = rule
		}
	}
	return rules
}

func routeRules() map[string]string {
	rules := map[string]string{}
	for row, rule := range rulesIn(whoMayRequest) {
		words := strings.Fields(row)
		for _, method := range words[:len(words)-1] {
			rules[method+" "+words[len(words)-1]] = rule
		}
	}
	for name, rule := range rulesIn(whoMayOrder) {
		if slices.Contains(orders.OnCall(), name) {
			rules["POST /api/v1/calls/{id}/"+name] = rule
		} else if slices.Contains(orders.AtPosition(), name) {
			rules["POST /api/v1/position/"+name] = rule
		}
	}
	return rules
}

// sameNames fails on a name that only one side has.
func sameNames[T any](t *testing.T, where string, listed map[string]T, actual []string) {
	t.Helper()
	for _, name := range actual {
		if _, has := listed[name]; !has {
			t.Errorf("%s lacks %q", where, name)
		}
	}
	for name := range listed {
		if !slices.Contains(actual, name) {
			t.Errorf("%s has %q, which does not exist", where, name)
		}
	}
}

// jsonFields names a struct's own fields, and those of the exported structs that it embeds.
func jsonFields(kind reflect.Type) (names []string) {
	for field := range kind.Fields() {
		switch name, _, _ := strings.Cut(field.Tag.Get("json"), ","); {
		case field.IsExported() && field.Anonymous && name == "":
			names = append(names, jsonFields(field.Type)...)
		case field.IsExported() && name != "-":
			names = append(names, name)
		}
	}
	return names
}

// allowManualALI lifts a refusal that has nothing to do with roles.
func (s *guardedSite) allowManualALI() {
	rig.Must(s.t, s.Settings.ALI.Change(s.t.Context(), func(settings.ALI, int64) (settings.ALI, error) { return settings.ALI{AllowManual: true}, nil }))
}

func TestEveryRouteWithEveryRoleAndWithNone(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	call := psap.abandonedCall()
	rules, routes := routeRules(), psap.routes()
	sameNames(t, "whoMayRequest", rules, routes)
	known := strings.NewReplacer("{id}", call, "{log}", "audit", "{format:(csv|xlsx)}", "csv", "*", "icon.svg")
	for _, route := range routes {
		psap.allowManualALI()
		request := regexp.MustCompile(`\{.*?\}`).ReplaceAllString(known.Replace(route), "1")
		for _, who := range visitors() {
			reply := psap.send(who, request, "")
			turnedAway := reply.status == http.StatusUnauthorized || reply.status == http.StatusForbidden ||
				reply.header.Get("Location") == "/sign-in" && reply.header.Get("Set-Cookie") == "" // signing out leads there too
			if strings.Contains(reply.body, auth.ErrWrongPassword.Message) { // they got as far as having a password checked
				turnedAway = false
			}
			if turnedAway == permits(rules[route], who) || reply.status >= 500 {
				t.Errorf("%s as %q: got %d, but it is for %q", route, who, reply.status, rules[route])
			}
			if !strings.HasPrefix(reply.header.Get("Content-Security-Policy"), "default-src 'self'; connect-src 'self';") {
				t.Errorf("%s as %q has no strict content security policy", route, who)
			}
			if !strings.HasPrefix(route, "GET ") {
				psap.expect(http.StatusForbidden, who, request, "", "Origin", "https://elsewhere.example")
			}
		}
	}
}

func (s *guardedSite) dial(who, path, origin string) (*websocket.Conn, error) {
	header := http.Header{"Authorization": {"Bearer " + s.token(who)}, "Origin": {origin}}
	socket, _, err := websocket.Dial(s.t.Context(), s.url+path, &websocket.DialOptions{HTTPHeader: header}) //nolint:bodyclose // Dial closes it
	if err == nil {
		socket.SetReadLimit(-1)
		s.t.Cleanup(func() { _ = socket.CloseNow() })
	}
	return socket, err
}

// refusalOf sends a message, and then a malformed one whose refusal marks the end of the answer.
func (s *guardedSite) refusalOf(socket *websocket.Conn, message string) (refusal string) {
	s.t.Helper()
	ctx, cancel := context.WithTimeout(s.t.Context(), 30*time.Second)
	defer cancel()
	rig.Must(s.t, socket.Write(ctx, websocket.MessageText, []byte(message)))
	rig.Must(s.t, socket.Write(ctx, websocket.MessageText, []byte("end")))
	for {
		var reply site.Message
		rig.Must(s.t, wsjson.Read(ctx, socket, &reply))
		if reply.Refused == "The body is not a JSON object." {
			return refusal
		}
		refusal += reply.Refused
	}
}

func TestEverySocketCommandWithEveryRoleAndWithNone(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	call := psap.abandonedCall()
	atConsole, atBoard := rulesIn(whoMayOrder), rulesIn(whoMayOrderAtBoard)
	ofAnOrder := func(name string) bool { return slices.Contains(jsonFields(reflect.TypeFor[orders.Order]()), name) }
	ownFields := slices.DeleteFunc(jsonFields(reflect.TypeFor[console.Request]()), ofAnOrder)
	sameNames(t, "whoMayOrder", atConsole, slices.Concat(orders.OnCall(), orders.AtPosition(), orders.Lookups(), ownFields))
	sameNames(t, "whoMayOrderAtBoard", atBoard, supervisor.BoardOrders())
	sockets := map[string]map[string]string{
		"/console/socket": atConsole, "/board/socket": atBoard, "/board/wall/socket": atBoard, "/alarms/socket": atBoard, "/api/v1/events": nil,
		"/map/socket": nil,
	}
	sameNames(t, "the table of sockets", sockets, psap.socketPaths())
	denials := []string{calls.ErrSupervisorsOnly.Message, calls.ErrNotSignedIn.Message, supervisor.ErrNotOnTheBoard.Message, "There is no such action."}
	for path, rules := range sockets {
		for _, who := range visitors() {
			if _, err := psap.dial(who, path, "https://elsewhere.example"); err == nil {
				t.Errorf("%s opened for %q from a foreign page", path, who)
			}
			socket, err := psap.dial(who, path, psap.url)
			if (err == nil) != permits(routeRules()["GET "+path], who) {
				t.Errorf("%s as %q: %v", path, who, err)
			}
			if err != nil || rules == nil {
				continue
			}
			for _, name := range slices.Concat(slices.Sorted(maps.Keys(atConsole)), slices.Sorted(maps.Keys(atBoard)), []string{"unheard-of"}) {
				message, own := map[string]string{
					"offer": `{"offer": "v=0"}`, "unless_heard": `{"offer": "v=0", "unless_heard": true}`, "sound_blocked": `{"sound_blocked": false}`,
					"no_microphone": `{"sound_blocked": false, "no_microphone": true}`, "ref": `{"do": "clear", "ref": 1}`,
				}[name]
				if !own {
					message = fmt.Sprintf(`{"do": %q, "call": %q}`, name, call)
				}
				if refusal := psap.refusalOf(socket, message); slices.Contains(denials, refusal) == permits(rules[name], who) {
					t.Errorf("%s on %s as %q: got %q, but it is for %q", name, path, who, refusal, rules[name])
				}
			}
		}
	}
}

// socketPaths finds the WebSockets by what they answer, not by their names.
func (s *guardedSite) socketPaths() (paths []string) {
	for _, route := range s.routes() {
		if path, isGet := strings.CutPrefix(route, "GET "); isGet && s.send(administrator, route, "").status == http.StatusUpgradeRequired {
			paths = append(paths, path)
		}
	}
	return paths
}
