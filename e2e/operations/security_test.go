package operations

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"html"
	"io/fs"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// invitation is a bare INVITE, whose display name can hold anything.
func invitation(from net.Addr, id int, name string) []byte {
	return fmt.Appendf(nil, "INVITE sip:911@127.0.0.1 SIP/2.0\r\nVia: SIP/2.0/UDP %s;branch=z9hG4bK%d;rport\r\n"+
		"From: \"%s\" <sip:%s@127.0.0.1>;tag=1\r\nTo: <sip:911@127.0.0.1>\r\nCall-ID: bare-%[2]d\r\nCSeq: 1 INVITE\r\n"+
		"Contact: <sip:%[1]s>\r\nContent-Length: 0\r\n\r\n", from, id, name, suite.Lee)
}

// dialSIP opens a UDP socket to a site from 127.0.0.host. Only 127.0.0.1 is a trunk's.
func dialSIP(t *testing.T, site *rig.Site, host byte) *net.UDPConn {
	socket, err := net.DialUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, host)}, net.UDPAddrFromAddrPort(site.SIP))
	rig.Must(t, err)
	t.Cleanup(func() { _ = socket.Close() })
	return socket
}

func firstPanels(t *testing.T, seat *rig.Seat, path string) string {
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	socket, _, err := websocket.Dial(ctx, seat.URL+path, &websocket.DialOptions{HTTPHeader: http.Header{"Authorization": {"Bearer " + seat.Token}}}) //nolint:bodyclose // Dial closes it
	rig.Must(t, err)
	defer socket.CloseNow() //nolint:errcheck // nothing depends on it
	socket.SetReadLimit(-1)
	var message struct{ Panels []string }
	rig.Must(t, wsjson.Read(ctx, socket, &message))
	return strings.Join(message.Panels, "")
}

var terminalCodes = regexp.MustCompile("[\x00\x07\x1b\u009b]")

// staysText checks that a page shows each tag as words, and none as markup.
func staysText(t *testing.T, where, source string, tags ...string) {
	t.Helper()
	if found := regexp.MustCompile(`(?i)<x-\w+`).FindString(source) + terminalCodes.FindString(source); found != "" {
		t.Errorf("%s holds %q", where, found)
	}
	for _, tag := range tags {
		if !strings.Contains(strings.ToLower(html.UnescapeString(source)), tag) {
			t.Errorf("%s does not show %s", where, tag)
		}
	}
}

func TestHostileTextStaysTextAndOutOfTheLog(t *testing.T) {
	dispatch := suite.StartCAD(t)
	site := suite.Start(t, rig.Options{Extra: fmt.Sprintf("[[cad]]\nlink = %q\n", dispatch.Link()), Lookup: func(number string) (sim.Subscriber, bool) {
		return sim.Subscriber{Class: "RESD", Name: "=1+1 <x-ali>\x1b[2J RIVERA", HouseNumber: "418", Street: `"><x-street>ORCHARD`, Location: "@SUM(1)\x07", Community: "MILLBROOK", State: "VT"}, number != suite.Lee
	}})
	admin, taker, super := suite.FormsFor(t, site.Seat("admin", 0)), site.Seat("taker1", 1), site.Seat("super", 9)
	admin.Send("/admin/speed-dials/new", "revision=0&number="+suite.Agency+"&name="+url.QueryEscape("=1+1 <x-dial>"), 303)
	admin.Send("/admin/speed-dials/new", "revision=0&number="+suite.Agency+"&name=%1B", 400, "cannot be shown")
	admin.Exports("'=1+1 <x-dial>," + suite.Agency + ",,")
	staysText(t, "the speed dials", suite.Page(t, admin.Seat, "/admin/speed-dials"), "<x-dial>")

	gateway := dialSIP(t, site, 1)
	_, err := gateway.Write(invitation(gateway.LocalAddr(), 1, "=1+1 <x-sip>\x03\x1b[2J RIVERA"))
	rig.Must(t, err)
	named := taker.Do("answer", taker.Find(suite.Lee, func(call rig.Call) bool { return call.ALI.Status == "not_found" }), nil)
	staysText(t, "a SIP name on the console", suite.Page(t, taker, "/"), "<x-sip>")
	taker.Do("release", named, nil)
	_, err = gateway.Write([]byte("INVITE sip:" + suite.Dana + " SIP/2.0\r\nVia: SIP/2.0/UDP 127.0.0.1;rport\r\nFrom: RIVERA <\r\n\r\n"))
	rig.Must(t, err)

	caller := site.Place(sim.CallSpec{From: suite.Dana, Text: true})
	call := taker.Answer(suite.Dana)
	testkit.Eventually(t, "the answer", caller.IsAnswered)
	caller.SendText("=1+1 <x-text>\x1b[2J\u009b1m ORCHARD")
	taker.Until("the caller's text", call, suite.Received("ORCHARD"))
	taker.Do("tty", call, rig.Body{"text": "<x-typed> RIVERA"})
	taker.Do("ali-error", call, rig.Body{"kind": "error", "text": "=1+1 <x-note>"})
	staysText(t, "the board", firstPanels(t, super, "/board/socket"))
	staysText(t, "the console", suite.Page(t, taker, "/"), "<x-ali>", "<x-street>", "<x-text>", "<x-dial>")
	taker.Do("release", call, nil)
	var broken rig.Call
	testkit.Eventually(t, "the broken INVITE's record", func() bool {
		for _, link := range regexp.MustCompile(`href="/calls/([\w-]+)"`).FindAllStringSubmatch(suite.Page(t, super, "/history"), -1) {
			if link[1] != named.ID && link[1] != call.ID {
				super.Get("calls/"+link[1], &broken)
			}
		}
		return broken.Refused
	})
	suite.RecordedOnce(t, site, named, call, broken)
	testkit.Eventually(t, "CAD to get the record in one piece", func() bool {
		return slices.ContainsFunc(dispatch.Messages(), func(m sim.CADMessage) bool {
			return strings.Contains(m.Body, "<x-ali>") && strings.Contains(m.Body, "<x-street>")
		})
	})
	staysText(t, "the console's socket", firstPanels(t, taker, "/console/socket"), "<x-street>", "<x-dial>")
	for path, tags := range map[string][]string{
		"/calls/" + call.ID: {"<x-ali>", "<x-text>"}, "/calls/" + call.ID + "/print": {"<x-ali>", "<x-text>"},
		"/history": {"<x-street>"}, "/history?text=%22%3E%3Cx-search%3E": {"<x-search>"}, "/ali-errors": {"<x-note>"}, "/logs/audit": {"<x-dial>"},
	} {
		staysText(t, path, suite.Page(t, super, path), tags...)
	}
	holdsNoFormula(t, suite.Page(t, super, "/ali-errors/export"))

	taker.Try(http.MethodPost, "/api/v1/session", rig.Body{"username": "taker1", "password": rig.Password + " not"})
	checkDataFolder(t, site, rig.Password, taker.Token)
	suite.LacksCallers(t, "the log", site.Server.Output())
	if log := site.Server.Output(); !strings.Contains(log, "taking calls") || strings.Contains(log, "horse") || strings.Contains(log, "x-") || strings.Contains(log, taker.Token) {
		t.Errorf("the log is:\n%s", log)
	}
}

func holdsNoFormula(t *testing.T, file string) {
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(file, "\ufeff"))).ReadAll()
	rig.Must(t, err)
	for _, cell := range rows[1] {
		if strings.IndexAny(cell, "=+@") == 0 || terminalCodes.MatchString(cell) {
			t.Errorf("a cell is %q", cell)
		}
	}
}

// checkDataFolder looks for a file that others could read, a secret in the clear, and control codes bound for a printer.
func checkDataFolder(t *testing.T, site *rig.Site, secrets ...string) {
	var seen string
	rig.Must(t, filepath.WalkDir(site.DataDir, func(path string, entry fs.DirEntry, err error) error {
		if info, gone := entry.Info(); gone == nil && info.Mode().Perm()&0o077 != 0 {
			t.Errorf("%s has mode %v", path, info.Mode())
		}
		content, _ := os.ReadFile(path) // a folder has none
		for _, secret := range secrets {
			if strings.Contains(string(content), secret) {
				t.Errorf("%s holds %q", path, secret)
			}
		}
		if filepath.Ext(path) == ".txt" && terminalCodes.Match(content) {
			t.Errorf("%s holds a control code", path)
		}
		seen += path + "\n"
		return err
	}))
	for _, kind := range []string{".db-wal", ".db.spare", "call-detail/", "recordings/"} {
		if !strings.Contains(seen, kind) {
			t.Errorf("no %s was checked among:\n%s", kind, seen)
		}
	}
}

func TestALockedOutAdminGetsBackInFromTheCommandLine(t *testing.T) {
	site, admin := startAsAdmin(t)
	const fresh = "a fresh password"
	signIn := func(password, code string) (int, string) {
		status, reply := admin.Try(http.MethodPost, "/api/v1/session", rig.Body{"username": "admin", "password": password, "code": code})
		var session struct{ Token string }
		rig.Must(t, json.Unmarshal(reply, &session))
		return status, session.Token
	}
	secret := auth.NewSecret()
	admin.Send("/admin/two-step", "secret="+secret+"&code="+auth.Code(secret, time.Now()), 303)
	site.Restart()
	if without, _ := signIn(rig.Password, ""); without != 401 {
		t.Fatalf("with no code: got %d", without)
	}
	if with, _ := signIn(rig.Password, auth.Code(secret, time.Now())); with != 200 {
		t.Fatalf("with the code: got %d", with)
	}

	for input, args := range map[string][]string{fresh: {"reset-password", "nobody"}, "\n": {"reset-password", "admin"}, "": {"reset-two-step", "super"}} {
		if _, err := site.Command(input, args...); err == nil {
			t.Errorf("%v took %q", args, input)
		}
	}
	for _, command := range []string{"reset-two-step", "reset-password"} {
		_, err := site.Command(fresh+"\n", command, "ADMIN")
		rig.Must(t, err)
	}
	testkit.Eventually(t, "the old sign-in to end", func() bool {
		status, _ := admin.Try(http.MethodGet, "/api/v1/session", nil)
		return status == 401
	})
	testkit.Eventually(t, "the new password alone to sign in", func() bool {
		_, admin.Token = signIn(fresh, "")
		return admin.Token != ""
	})
	admin.Audited("Reset the password of admin", "Turned off two-step sign-in for admin")
}
