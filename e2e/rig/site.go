package rig

import (
	"cmp"
	"context"
	"fmt"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

const (
	// Password is every user's.
	Password = "correct horse 911 staple"
	// AdminLine is the number that reaches the admin trunks.
	AdminLine = "8025550100"
	// Unlisted is a number that ALI has no record of.
	Unlisted = "8025550188"
	// Busy is a number that refuses every call.
	Busy = "8025550198"
	// Unanswered is a number that rings and rings.
	Unanswered = "8025550197"
)

// Options shape a site. The zero value is a SIP trunk group with bridged transfers.
type Options struct {
	Kind, Transfer, Trunks string
	Phones                 bool   // positions have desk phones that answer by themselves
	Calls                  string // lines for the [calls] table
	Extra                  string // more tables
	// Lookup replaces the ALI host's records, in which the house number is the number's last three digits.
	Lookup func(number string) (sim.Subscriber, bool)
}

// Site is a running server with an exchange and an ALI host. Its positions are 1, 2, 3 and 9,
// and its users taker1, taker2, taker3, super and admin.
type Site struct {
	URL     string
	SIP     netip.AddrPort
	Config  string // the file's path
	DataDir string
	Server  *Process
	ALI     *sim.ALIHost

	t        T
	program  string
	mixer    *media.Mixer
	exchange *sim.Exchange

	mu      sync.Mutex
	parties int
	dialed  map[string]*Party // the latest call from the center to each number
}

// Start sets a site up and waits until it can take calls.
func Start(t T, program string, options Options) *Site {
	t.Helper()
	loopback, dir := netip.MustParseAddr("127.0.0.1"), t.TempDir()
	s := newSite(t, program, options, sim.ExchangeOptions{Host: loopback})
	s.URL, s.SIP = fmt.Sprint("http://127.0.0.1:", FreePort(t)), netip.AddrPortFrom(loopback, uint16(FreePort(t)))
	s.Config, s.DataDir = filepath.Join(dir, "site.toml"), filepath.Join(dir, "data")
	Must(t, os.WriteFile(s.Config, []byte(s.configuration(options)), 0o600))
	addUsers(t, s.DataDir)
	s.Restart()
	return s
}

// newSite starts the peers, and no server.
func newSite(t T, program string, options Options, exchange sim.ExchangeOptions) *Site {
	t.Helper()
	s := &Site{t: t, program: program, mixer: media.NewMixer(), dialed: map[string]*Party{}}
	ctx, stop := context.WithCancel(context.Background())
	t.Cleanup(stop)
	go s.mixer.Run(ctx)

	var err error
	if options.Lookup == nil {
		options.Lookup = lookUp
	}
	s.ALI, err = sim.NewALIHost(options.Lookup)
	Must(t, err)
	t.Cleanup(s.ALI.Close)
	exchange.Incoming = s.pickUp
	s.exchange, err = sim.NewExchange(exchange)
	Must(t, err)
	t.Cleanup(func() { Must(t, s.exchange.Close()) })
	return s
}

func addUsers(t T, dataDir string) {
	t.Helper()
	db, err := store.Open(context.Background(), dataDir)
	Must(t, err)
	for name, role := range map[string]calls.Role{
		"taker1": calls.CallTaker, "taker2": calls.CallTaker, "taker3": calls.CallTaker, "super": calls.Supervisor, "admin": calls.Admin,
	} {
		Must(t, auth.AddUser(context.Background(), db, name, role, Password))
	}
	Must(t, db.Close())
}

// Restart kills the server, if it runs, and starts it again.
func (s *Site) Restart() {
	s.t.Helper()
	if s.Server != nil {
		s.Server.Kill()
	}
	s.Server = Serve(s.t, s.URL, s.program, "serve", "--config", s.Config)
}

// Exchange is where the center sends the calls that it makes.
func (s *Site) Exchange() netip.AddrPort { return s.exchange.Addr() }

// Command runs one of the server's commands on the site's data.
func (s *Site) Command(input string, args ...string) (string, error) {
	return Run(input, s.program, append(args, "--config", s.Config)...)
}

func (s *Site) configuration(o Options) string {
	text := fmt.Sprintf(`name = "Millbrook"
data_dir = %q
web = {listen = %q}
sip = {listen = %q, outbound = %q, caller_id = %q}
media = {webrtc_port = %d}
npd = {0 = "802", 1 = "603"}
[calls]
%s
[[trunk_group]]
name = "911"
peers = ["127.0.0.1"]
kind = %q
transfer = %q
trunks = %q
[[trunk_group]]
name = "Admin"
peers = ["127.0.0.1"]
kind = "admin"
trunks = "91-94"
dialled = [%[5]q]
[[ali]]
links = [%[11]q, %[12]q]
`, s.DataDir, strings.TrimPrefix(s.URL, "http://"), s.SIP, s.exchange.Addr(), AdminLine, FreePort(s.t), o.Calls,
		cmp.Or(o.Kind, "sip"), cmp.Or(o.Transfer, "bridge"), cmp.Or(o.Trunks, "1-8"), s.ALI.Links()[0], s.ALI.Links()[1])
	for _, position := range []int{1, 2, 3, 9} {
		text += fmt.Sprintf("[[position]]\nnumber = %d\n", position)
		if o.Phones {
			text += fmt.Sprintf("phone = \"sip:%d@%s\"\n", position, s.exchange.Addr())
		}
	}
	return text + o.Extra
}

func lookUp(number string) (sim.Subscriber, bool) {
	return sim.Subscriber{
		Class: "RESD", Name: "RIVERA, DANA", HouseNumber: number[7:], Direction: "N", Street: "ORCHARD HILL RD", Location: "APT 3 REAR",
		Community: "MILLBROOK", State: "VT", ESN: "00217", Police: "MILLBROOK PD", Fire: "MILLBROOK FD", EMS: "VALLEY RESCUE",
		Lat: 44.26011, Lon: -72.575386,
	}, number != Unlisted && number != calls.NoNumber
}

// Edit replaces the first occurrence of a text in the configuration file.
func (s *Site) Edit(old, replacement string) {
	s.t.Helper()
	text, err := os.ReadFile(s.Config)
	Must(s.t, err)
	if !strings.Contains(string(text), old) {
		s.t.Fatalf("the configuration has no %q", old)
	}
	Must(s.t, os.WriteFile(s.Config, []byte(strings.Replace(string(text), old, replacement, 1)), 0o600))
}

// Launch starts the server, with more environment variables if given, and does not wait for it.
func (s *Site) Launch(environment ...string) {
	s.t.Helper()
	command := exec.Command(s.program, "serve", "--config", s.Config)
	command.Env = append(os.Environ(), environment...)
	s.Server = Spawn(s.t, command)
}
