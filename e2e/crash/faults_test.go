package crash

import (
	"bytes"
	"crypto/tls"
	"database/sql"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func databaseOf(site *rig.Site) string { return filepath.Join(site.DataDir, "answerpoint.db") }

func overwrite(t *testing.T, path string, offset int64, data []byte) {
	t.Helper()
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	rig.Must(t, err)
	_, err = file.WriteAt(data, offset)
	rig.Must(t, err)
	rig.Must(t, file.Close())
}

func TestCallsTalkThroughDiskFaultsAndTheRecordsCatchUp(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]func(*testing.T, *rig.Site) (mend func()){
		"full": func(t *testing.T, site *rig.Site) func() {
			suite.LimitFiles(t, site, "0")
			return func() { suite.LimitFiles(t, site, "unlimited") }
		},
		"stalled": func(t *testing.T, site *rig.Site) func() {
			db, err := sql.Open("sqlite", "file:"+databaseOf(site)+"?_txlock=immediate&_pragma=busy_timeout(5000)")
			rig.Must(t, err)
			lock, err := db.Begin()
			rig.Must(t, err)
			return func() { rig.Must(t, lock.Rollback()); rig.Must(t, db.Close()) }
		},
		"read-only at the start": func(t *testing.T, site *rig.Site) func() {
			// Permissions do not stop root, but SQLite will only read a file whose write version it does not know.
			const writeVersion = 18
			site.Server.Stop(t)
			overwrite(t, databaseOf(site), writeVersion, []byte{3})
			site.Restart()
			return func() { overwrite(t, databaseOf(site), writeVersion, []byte{2}) }
		},
	} {
		t.Run(name, func(t *testing.T) {
			site := suite.Start(t, rig.Options{Phones: true})
			mend := fault(t, site)
			seat, caller := site.Seat("taker1", 1), site.Call(suite.Dana)
			call := seat.Answer(suite.Dana)
			site.Expect("the call to talk", rig.Together(caller, site.Dialed("1")))
			suite.UntilAlarm(t, seat, "journal", true)
			seat.Do("release", call, nil)
			mend()
			suite.UntilAlarm(t, seat, "journal", false)
			site.Restart()
			suite.PageShows(t, seat, "/history", "(802) 555-0142")
		})
	}
}

func TestADamagedDatabaseIsSetAside(t *testing.T) {
	site := suite.Start(t, rig.Options{Phones: true})
	site.Server.Stop(t)
	overwrite(t, databaseOf(site), 0, bytes.Repeat([]byte("damage"), 4096))
	site.Restart()
	seat, caller := site.Seat("taker1", 1), site.Call(suite.Dana)
	seat.Answer(suite.Dana)
	site.Expect("the call to talk", rig.Together(caller, site.Dialed("1")))
	suite.UntilAlarm(t, seat, "database", true)
	suite.Refused(t, seat, "session", rig.Body{"username": "taker2", "password": "not the password", "position": 2}, http.StatusUnauthorized, "wrong")
	if kept, _ := filepath.Glob(databaseOf(site) + ".damaged-*"); len(kept) == 0 {
		t.Error("the damaged file was not kept")
	}
}

func TestReloadAndTheLimitOfPorts(t *testing.T) {
	site := suite.Start(t, rig.Options{Trunks: "1-1"})
	port := 30000 + rig.FreePort(t)%1000*2
	site.Edit("media = {", fmt.Sprintf(`media = {rtp_ports = "%d-%d", `, port, port+3))
	site.Restart()
	seat, first := site.Seat("taker1", 1), site.Call(suite.Dana)
	seat.Answer(suite.Dana)
	reload := func(logged string) {
		t.Helper()
		rig.Must(t, site.Server.Process.Signal(syscall.SIGHUP))
		testkit.Eventually(t, "the log to say "+logged, func() bool { return strings.Contains(site.Server.Output(), logged) })
	}
	site.Edit(`"1-1"`, `"1-8"`)
	site.Edit("number = 3", "number = 4\nnonsense = 1")
	reload(`unknown key`)
	suite.UntilAlarm(t, seat, "configuration", true)
	suite.Refused(t, seat, "session", rig.Body{"username": "taker2", "password": rig.Password, "position": 4}, http.StatusBadRequest, "no position 4")

	site.Edit("nonsense = 1", "")
	site.Edit("Millbrook", "Elsewhere")
	site.Edit(`1 = "603"`, `1 = "207"`)
	reload("keys=name\n")
	suite.UntilAlarm(t, seat, "configuration", false)
	site.Call("*15550129#")
	site.Seat("taker2", 4).Answer("2075550129")

	third := site.Call(suite.Sam)
	testkit.Eventually(t, "503 with no port free", func() bool { return third.Status() == http.StatusServiceUnavailable })
	suite.UntilAlarm(t, seat, "RTP ports", true)
	suite.PageShows(t, seat, "/history", "(802) 555-0151")
	if first.IsEnded() {
		t.Error("the reload dropped a call")
	}
}

func TestTheWatchdogIsFedAndCertificatesAreRenewed(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	folder := t.TempDir()
	certificate, sipAddress := suite.WriteCertificate(t, 10), fmt.Sprint("127.0.0.1:", rig.FreePort(t))
	site.Edit("web = {", fmt.Sprintf("web = {certificate = %q, key = %[1]q, ", certificate))
	site.Edit("sip = {", fmt.Sprintf("sip = {tls_listen = %q, certificate = %q, key = %[2]q, ", sipAddress, certificate))
	systemd, err := net.ListenPacket("unixgram", filepath.Join(folder, "n"))
	rig.Must(t, err)
	defer systemd.Close()
	rig.Must(t, systemd.SetReadDeadline(time.Now().Add(30*time.Second)))
	site.Server.Kill()
	site.Launch("NOTIFY_SOCKET="+systemd.LocalAddr().String(), "WATCHDOG_USEC=200000")
	for _, want := range []string{"READY=1", "WATCHDOG=1"} {
		message := make([]byte, 64)
		n, _, err := systemd.ReadFrom(message)
		if string(message[:n]) != want {
			t.Fatalf("systemd got %q (%v), want %s", message[:n], err, want)
		}
	}

	rig.Must(t, os.Rename(suite.WriteCertificate(t, 400), certificate))
	renewed, err := tls.LoadX509KeyPair(certificate, certificate)
	rig.Must(t, err)
	rig.Must(t, site.Server.Process.Signal(syscall.SIGHUP))
	for _, address := range []string{sipAddress, strings.TrimPrefix(site.URL, "http://")} {
		testkit.Eventually(t, "the new certificate at "+address, func() bool {
			conn, err := tls.Dial("tcp", address, &tls.Config{InsecureSkipVerify: true}) // the certificate itself is compared
			rig.Must(t, err)
			defer conn.Close()
			return conn.ConnectionState().PeerCertificates[0].Equal(renewed.Leaf)
		})
	}
}
