package main

import (
	"embed"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

// A call is placed until the server has made any reply, and then acknowledged until it ends.
const placed, acknowledged = "placed", "acknowledged"

// unheard is a call whose every INVITE was sent while no server was running.
const unheard = "never reached a running server"

// lastCallPatience outlasts an INVITE's repeats.
const lastCallPatience = 35 * time.Second

// inviteSendings is how often an unanswered INVITE goes over UDP (RFC 3261 section 17.1.1.2).
const inviteSendings = 7

// sentRequest gives the time, the call's number and the method from a line of SIPp's message log.
var sentRequest = regexp.MustCompile(`\t(\d+\.\d+)\tS\t(\d+)-\S+\t[^\t]*\t(INVITE|CANCEL|BYE) `)

// request is one that SIPp repeats until it is answered.
type request struct{ call, method string }

//go:embed scenarios
var scenarios embed.FS

// sipp places calls by one scenario, which logs "NAME OUTCOME" as each begins and ends.
type sipp struct {
	*rig.Process
	bench    *bench
	scenario string
}

func startSIPp(b *bench, to netip.AddrPort, scenario string, numbers []string, perSecond int, flags ...string) *sipp {
	dir := b.TempDir()
	script, err := scenarios.ReadFile("scenarios/" + scenario + ".xml")
	rig.Must(b, err)
	rig.Must(b, os.WriteFile(filepath.Join(dir, "scenario.xml"), script, 0o600))
	// Each call's fields: its number, and how many quarters of a second it stays.
	fields, random := "SEQUENTIAL\n", rand.New(rand.NewPCG(b.seed, uint64(perSecond)+100))
	for index := range max(997, len(numbers)) {
		fields += fmt.Sprintf("%s;%d\n", numbers[index%len(numbers)], 1+random.IntN(12))
	}
	rig.Must(b, os.WriteFile(filepath.Join(dir, "calls.csv"), []byte(fields), 0o600))
	command := exec.Command("sipp", to.String(), "-sf", "scenario.xml", "-inf", "calls.csv", "-r", fmt.Sprint(perSecond), "-l", "40", "-m", "100000",
		"-i", to.Addr().String(), "-mi", to.Addr().String(), "-ci", "127.0.0.1", "-bind_local", "-p", fmt.Sprint(rig.FreePort(b)), "-mp", fmt.Sprint(rig.FreePort(b)),
		"-default_behaviors", "none", "-max_invite_retrans", fmt.Sprint(inviteSendings-1), "-nostdin", "-trace_logs", "-log_file", "calls.log",
		"-trace_shortmsg", "-shortmessage_file", "messages.log")
	command.Args, command.Dir = append(command.Args, flags...), dir
	return &sipp{rig.Spawn(b, command), b, scenario}
}

func (s *sipp) stopDialing() { rig.Must(s.bench, s.Process.Process.Signal(syscall.SIGUSR1)) }

// finish lets the calls in progress end, and adds each call's outcome by its caller's name.
// It gives, for each request that went unanswered while a server was running, how long that server had left to live.
func (s *sipp) finish(outcomes map[string]string, down *outages) (unanswered []time.Duration) {
	for deadline := time.Now().Add(lastCallPatience); !s.Exited() && time.Now().Before(deadline); {
		time.Sleep(50 * time.Millisecond)
	}
	s.Kill() // a call that is stuck keeps the outcome that it had
	log, err := os.ReadFile(filepath.Join(s.Dir, "calls.log"))
	rig.Must(s.bench, err)
	for line := range strings.Lines(string(log)) {
		if name, outcome, found := strings.Cut(strings.TrimSpace(line), " "); found {
			outcomes[name] = outcome
		}
	}
	for sent, times := range s.requests() {
		if down == nil { // a cluster is given no such excuse
			break
		}
		neverAnswered := sent.method == "INVITE" && outcomes[sent.call] == placed
		if !neverAnswered {
			times = times[:len(times)-1]
		}
		ignored := down.outside(times)
		if neverAnswered && len(ignored) == 0 && len(times) == inviteSendings {
			outcomes[sent.call] = unheard
		}
		unanswered = append(unanswered, ignored...)
	}
	for name, outcome := range outcomes {
		if outcome == acknowledged && strings.HasPrefix(name, s.scenario) {
			s.bench.Logf("%s is stuck after these messages:\n%s", name, s.messagesOf(name))
		}
	}
	return unanswered
}

func (s *sipp) messages() string {
	log, err := os.ReadFile(filepath.Join(s.Dir, "messages.log"))
	rig.Must(s.bench, err)
	return string(log)
}

func (s *sipp) messagesOf(name string) string {
	line := regexp.MustCompile(`.*\t` + strings.TrimPrefix(name, s.scenario) + `-\d+@.*\n`)
	return strings.Join(line.FindAllString(s.messages(), -1), "")
}

// requests gives the times at which each was sent.
func (s *sipp) requests() map[request][]time.Time {
	sendings := map[request][]time.Time{}
	for _, match := range sentRequest.FindAllStringSubmatch(s.messages(), -1) {
		sinceEpoch, err := time.ParseDuration(match[1] + "s")
		rig.Must(s.bench, err)
		sent := request{s.scenario + match[2], match[3]}
		sendings[sent] = append(sendings[sent], time.Unix(0, 0).Add(sinceEpoch))
	}
	if len(sendings) == 0 {
		s.bench.Fatalf("SIPp's log shows no request")
	}
	return sendings
}
