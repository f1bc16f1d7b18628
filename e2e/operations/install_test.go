package operations

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// acknowledgingHost is an ALI host that counts its connections.
func acknowledgingHost(t *testing.T) (link string, connections *atomic.Int32) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	rig.Must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	connections = new(atomic.Int32)
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			connections.Add(1)
			go func() {
				defer conn.Close()
				for _, err := conn.Read(make([]byte, 64)); err == nil; _, err = conn.Read(make([]byte, 64)) {
					_, _ = conn.Write([]byte{0x06})
				}
			}()
		}
	}()
	return "tcp://" + listener.Addr().String(), connections
}

func clientTrusting(t *testing.T, certificate string) *http.Client {
	text, err := os.ReadFile(certificate)
	rig.Must(t, err)
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(text)
	return &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}}}
}

func TestAnInstallersFirstHour(t *testing.T) {
	suite.APILane.Join(t)
	dir := t.TempDir()
	file := filepath.Join(dir, "site.toml")
	command := func(input string, succeeds bool, want string, args ...string) {
		t.Helper()
		if output, err := rig.Run(input, suite.Program, append(args, "--config", file)...); (err == nil) != succeeds || !strings.Contains(output, want) {
			t.Fatalf("%v: want %q, got %v:\n%s", args, want, err, output)
		}
	}
	initialize := []string{"init", "--address", "127.0.0.1", "--data", filepath.Join(dir, "data"), "--admin", "pat"}
	command("short", false, "password", initialize...)
	command(rig.Password, true, "Added pat as admin", initialize...)
	command("another password", false, "exists already", initialize...)

	command("", false, "there are no trunks", "check", "--offline")

	starter, err := os.ReadFile(file)
	rig.Must(t, err)
	link, connections := acknowledgingHost(t)
	usePorts := func() (url string) {
		web := fmt.Sprint(rig.FreePort(t))
		text := strings.NewReplacer(":8911", ":"+web, ":5060", fmt.Sprint(":", rig.FreePort(t)), "= 8912", fmt.Sprint("= ", rig.FreePort(t))).Replace(string(starter))
		rig.Must(t, os.WriteFile(file, fmt.Appendf(nil, "%s[[trunk_group]]\nname = '911'\npeers = ['127.0.0.0/24']\n[[ali]]\nlinks = [%q]\n", text, link), 0o600))
		return "https://127.0.0.1:" + web
	}
	url := usePorts()
	command("", true, "acknowledges a heartbeat", "check")

	rig.Spawn(t, exec.Command(suite.Program, "serve", "--config", file))
	client := clientTrusting(t, filepath.Join(dir, "web.crt"))
	testkit.Eventually(t, "the admin to sign in over HTTPS", func() bool {
		reply, err := client.Post(url+"/api/v1/session", "application/json", strings.NewReader(fmt.Sprintf(`{"username": "pat", "password": %q}`, rig.Password)))
		return err == nil && reply.Body.Close() == nil && reply.StatusCode/100 == 2
	})
	testkit.Eventually(t, "the server's ALI link", func() bool { return connections.Load() == 2 })
	command("", true, "running and healthy", "check")
	usePorts()
	command("", false, "left to the running server", "check")
	if got := connections.Load(); got != 2 {
		t.Errorf("check connected to a running server's ALI host: %d connections", got)
	}
}

func TestLongCommandsShowProgressOnlyOnATerminal(t *testing.T) {
	socat := testkit.Program(t, "socat", "socat")
	site, dir := suite.Start(t, rig.Options{}), t.TempDir()
	elsewhere, zip, sound := filepath.Join(dir, "new.toml"), filepath.Join(dir, "all.zip"), filepath.Join(dir, "tty.wav")
	rig.Must(t, os.WriteFile(elsewhere, []byte(`data_dir = "restored"`), 0o600))
	_, err := rig.Run("", suite.Program, "tty", "encode", "--out", sound, "HELP GA")
	rig.Must(t, err)
	for _, c := range [][2]string{
		{"backup " + zip + " --config " + site.Config, "Backing up: "},
		{"restore " + zip + " --config " + elsewhere, "Restoring: "},
		{"audit verify --config " + site.Config, "Verifying the audit trail: "},
		{"tty decode " + sound, "Listening: "},
		{"mf decode " + sound, "Reading: "},
	} {
		output, err := rig.Run("", "env", "TERM=xterm", socat, "-u", "EXEC:"+suite.Program+" "+c[0]+",pty,stderr", "STDOUT")
		if !strings.Contains(output, c[1]) || strings.Contains(output, "answerpoint:") {
			t.Errorf("%s printed %q, %v", c[0], output, err)
		}
	}
	if output, err := site.Command("", "audit", "verify"); err != nil || strings.ContainsAny(output, "\r\x1b") {
		t.Errorf("into a pipe: %q, %v", output, err)
	}
}
