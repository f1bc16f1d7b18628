//go:build linux

package fetch

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/emiago/sipgo/sip"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
)

// kamailioHost is an address of its own, so that no other test takes the port before Kamailio does.
const kamailioHost = "127.0.0.7"

const kamailioBase = `children=1
listen=udp:%s
disable_tcp=yes
auto_aliases=no
dns=no
rev_dns=no
loadmodule "tm.so"
loadmodule "sl.so"
loadmodule "pv.so"
loadmodule "textops.so"
%s
request_route {
	if (is_method("OPTIONS")) { sl_send_reply("200", "OK"); exit; }
	route(WORK);
}
`

const kamailioPresence = `loadmodule "db_text.so"
loadmodule "presence.so"
loadmodule "presence_xml.so"
modparam("presence", "db_url", "text://%[1]s")
modparam("presence", "subs_db_mode", 0)
modparam("presence_xml", "db_url", "text://%[1]s")
modparam("presence_xml", "force_active", 1)
route[WORK] {
	if (!t_newtran()) { exit; }
	if (is_method("PUBLISH")) { handle_publish(); } else { handle_subscribe(); }
	t_release();
}`

const kamailioHELD = `loadmodule "http_client.so"
loadmodule "lost.so"
modparam("http_client", "query_result", 0)
route[WORK] {
	$var(result) = lost_held_dereference("$hdr(X-Link)", "emergencyDispatch", "civic geodetic", "$var(pidf)", "$var(error)");
	append_to_reply("X-Result: $var(result) $var(error)\r\n");
	sl_send_reply("200", "OK");
}`

// startKamailio gives the URI of a caller there.
func startKamailio(t *testing.T, p *peer, module, debianPackage string, config func(folder string) string) sip.Uri {
	program := testkit.Program(t, "kamailio", "kamailio")
	if found, _ := filepath.Glob("/usr/lib/*/kamailio/modules/" + module + ".so"); found == nil {
		testkit.Program(t, "Kamailio's module "+module, debianPackage)
	}
	probe, err := net.ListenPacket("udp", kamailioHost+":0")
	must(t, err)
	address, folder := probe.LocalAddr().String(), t.TempDir()
	must(t, probe.Close())
	path := filepath.Join(folder, "kamailio.cfg")
	must(t, os.WriteFile(path, fmt.Appendf(nil, kamailioBase, address, config(folder)), 0o600))
	var output strings.Builder
	command := exec.Command(program, "-DD", "-E", "-f", path, "-Y", folder, "-w", folder)
	command.Env, command.Stderr, command.SysProcAttr = []string{}, &output, &syscall.SysProcAttr{Setpgid: true}
	must(t, command.Start())
	t.Cleanup(func() {
		_ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL)
		if _ = command.Wait(); t.Failed() {
			t.Log(output.String())
		}
	})
	uri, err := wire.ParseURI("sip:caller@" + address)
	must(t, err)
	testkit.Eventually(t, "Kamailio to start", func() bool { return p.tell(sip.OPTIONS, uri, "").IsSuccess() })
	return uri
}

// tell sends a request outside any dialog.
func (p *peer) tell(method sip.RequestMethod, to sip.Uri, body string, headers ...string) *sip.Response {
	return p.send(method, to, 1, body, append(headers, "From: <"+to.String()+">;tag=1", "To: <"+to.String()+">", "Call-ID: "+rand.Text())...)
}

func TestKamailioServesUsPresence(t *testing.T) {
	p := newPeer(t)
	uri := startKamailio(t, p, "presence_xml", "kamailio-presence-modules", func(folder string) string {
		must(t, os.CopyFS(filepath.Join(folder, "tables"), os.DirFS("/usr/share/kamailio/dbtext/kamailio")))
		return fmt.Sprintf(kamailioPresence, filepath.Join(folder, "tables"))
	})
	published := p.tell(sip.PUBLISH, uri, at(44.26), "Event: presence", "Expires: 600")
	if !published.IsSuccess() {
		t.Fatal(published)
	}
	b := newBench(t, Options{Hosts: []string{kamailioHost}})
	wantAt(t, b.locate(uri.String()), 44.26)
	wantAt(t, b.locate(uri.String()), 44.26) // a rebid
	p.tell(sip.PUBLISH, uri, at(44.27), "Event: presence", "Expires: 600", "SIP-If-Match: "+wire.Header(published, "SIP-ETag"))
	wantAt(t, b.next(), 44.27)
}

func TestKamailioVouchesForTheSimulatedHELDServer(t *testing.T) {
	p := newPeer(t)
	uri := startKamailio(t, p, "lost", "kamailio-utils-modules", func(string) string { return kamailioHELD })
	lis, err := sim.NewLocationServer()
	must(t, err)
	defer lis.Close()
	// The module's results: 202 is a location by value, and 500 a HELD error.
	for want, where := range map[string]sim.Whereabouts{
		"202": {Lat: 44.26, Lon: -72.57, UncertaintyM: 20, SpeedMPS: 9, At: time.Now()}, "500 locationUnknown": {},
	} {
		link := strings.Trim(lis.Track("a", func() sim.Whereabouts { return where }).Value, "<>")
		if got := wire.Header(p.tell(sip.MESSAGE, uri, "", "X-Link: "+link), "X-Result"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
