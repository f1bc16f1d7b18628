package main

import (
	"embed"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/answerpoint/answerpoint/internal/rig"
)

// A call is placed until the server has made any reply, and then acknowledged until it ends.
const placed, acknowledged = "placed", "acknowledged"

const lastCallPatience = 20 * time.Second

//go:embed scenarios
var scenarios embed.FS

// sipp places calls by one scenario, which logs "NAME OUTCOME" as each begins and ends.
type sipp struct {
	*rig.Process
	bench *bench
	log   string
}

func startSIPp(b *bench, site *rig.Site, scenario, number string, perSecond int) *sipp {
	dir := b.TempDir()
	script, err := scenarios.ReadFile("scenarios/" + scenario + ".xml")
	rig.Must(b, err)
	rig.Must(b, os.WriteFile(filepath.Join(dir, "scenario.xml"), script, 0o600))
	// Each call's fields: its number, and how many quarters of a second it stays.
	fields, random := "SEQUENTIAL\n", rand.New(rand.NewPCG(b.seed, uint64(perSecond)+100))
	for range 997 {
		fields += fmt.Sprintf("%s;%d\n", number, 1+random.IntN(12))
	}
	rig.Must(b, os.WriteFile(filepath.Join(dir, "calls.csv"), []byte(fields), 0o600))
	command := exec.Command("sipp", site.SIP.String(), "-sf", "scenario.xml", "-inf", "calls.csv", "-r", fmt.Sprint(perSecond), "-l", "40", "-m", "100000",
		"-i", "127.0.0.1", "-mi", "127.0.0.1", "-ci", "127.0.0.1", "-bind_local", "-p", fmt.Sprint(rig.FreePort(b)), "-mp", fmt.Sprint(rig.FreePort(b)),
		"-rtp_echo", "-default_behaviors", "none", "-max_invite_retrans", "6", "-nostdin", "-trace_logs", "-log_file", "calls.log")
	command.Dir = dir
	return &sipp{rig.Spawn(b, command), b, filepath.Join(dir, "calls.log")}
}

// finish lets the calls in progress end, and adds each call's outcome by its caller's name.
func (s *sipp) finish(outcomes map[string]string) {
	rig.Must(s.bench, s.Process.Process.Signal(syscall.SIGUSR1))
	for deadline := time.Now().Add(lastCallPatience); !s.Exited() && time.Now().Before(deadline); {
		time.Sleep(50 * time.Millisecond)
	}
	s.Kill() // a call that is stuck keeps the outcome that it had
	log, err := os.ReadFile(s.log)
	rig.Must(s.bench, err)
	for line := range strings.Lines(string(log)) {
		if name, outcome, found := strings.Cut(strings.TrimSpace(line), " "); found {
			outcomes[name] = outcome
		}
	}
}
