package alarms

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net"
	"time"

	"github.com/beevik/ntp"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/parts/disk"
)

const (
	diskPeriod        = 10 * time.Second
	certificatePeriod = time.Minute
	certificateUrgent = 3 * 24 * time.Hour

	clockPeriod      = 64 * time.Second
	clockDoubtPeriod = 8 * time.Second
	clockPatience    = 2 * time.Second
	clockLimit       = time.Second
	clockRecovered   = 750 * time.Millisecond
	// One odd or lost packet raises nothing.
	wrongReadings, missedReadings = 2, 4
)

// A Probe looks at one thing. It gives the commands that bring its alarms up to date, and when to look again.
type Probe func(ctx context.Context, now time.Time) (commands []calls.Command, pause time.Duration)

// Run probes until ctx ends.
func (p Probe) Run(ctx context.Context, post func(calls.Command)) {
	for {
		commands, pause := p(ctx, time.Now())
		if ctx.Err() != nil {
			return
		}
		for _, command := range commands {
			post(command)
		}
		if !clock.Sleep(ctx, pause) {
			return
		}
	}
}

// Disk watches the free space in a folder. It is minor below lowMB and major below a quarter of that.
func Disk(dir string, lowMB int) Probe {
	return diskProbe(func() (uint64, error) {
		free, _, err := disk.Space(dir)
		return free, err
	}, uint64(lowMB))
}

func diskProbe(measure func() (uint64, error), lowMB uint64) Probe {
	var low, full bool
	return func(context.Context, time.Time) ([]calls.Command, time.Duration) {
		free, err := measure()
		if err != nil {
			return []calls.Command{minor("disk", "The free space on the data disk cannot be read")}, diskPeriod
		}
		// It takes a tenth more to leave a level than to enter it.
		below := func(limit uint64, was bool) bool { return free < limit || was && free < limit+limit/10 }
		low, full = below(lowMB*1e6, low), below(lowMB*1e6/4, full)
		var command calls.Command = calls.AlarmCleared{Key: "disk"}
		if full {
			command = major("disk", "The data disk is almost full: recordings and records are at risk")
		} else if low {
			command = minor("disk", fmt.Sprintf("The data disk has fallen below %d MB free", lowMB))
		}
		return []calls.Command{command}, diskPeriod
	}
}

// Certificate watches a chain's earliest expiry. It reads the files once, as
// the server does: a renewed file helps nobody until the server has loaded it.
func Certificate(name, certificateFile, keyFile string, warning time.Duration) (Probe, error) {
	pair, err := tls.LoadX509KeyPair(certificateFile, keyFile)
	if err != nil {
		return nil, err
	}
	expiry := pair.Leaf.NotAfter
	for _, der := range pair.Certificate[1:] {
		if issuer, err := x509.ParseCertificate(der); err == nil && issuer.NotAfter.Before(expiry) {
			expiry = issuer.NotAfter
		}
	}
	key, date := "certificate "+name, expiry.Local().Format("2006-01-02 15:04")
	return func(_ context.Context, now time.Time) ([]calls.Command, time.Duration) {
		var command calls.Command = calls.AlarmCleared{Key: key}
		switch left := expiry.Sub(now); {
		case left < 0:
			command = major(key, "The "+name+" certificate expired on "+date)
		case left < min(certificateUrgent, warning):
			command = major(key, "The "+name+" certificate expires on "+date)
		case left < warning:
			command = minor(key, "The "+name+" certificate expires on "+date)
		}
		return []calls.Command{command}, certificatePeriod
	}, nil
}

// Clock compares this server's clock with an NTP master's. It never sets the clock.
func Clock(master string) Probe {
	var wrong, missed int
	return func(ctx context.Context, _ time.Time) ([]calls.Command, time.Duration) {
		reply, err := askTime(ctx, master)
		if err != nil {
			if missed++; missed < missedReadings {
				return nil, clockDoubtPeriod
			}
			return []calls.Command{minor("clock-master", "The master clock does not give the time")}, clockPeriod
		}
		missed = 0
		commands := []calls.Command{calls.AlarmCleared{Key: "clock-master"}}
		// A reading can be out by half its round trip, so a slow network proves nothing either way.
		switch offset, doubt := reply.ClockOffset.Abs(), reply.RTT/2; {
		case offset-doubt > clockLimit:
			if wrong++; wrong < wrongReadings {
				return commands, clockDoubtPeriod
			}
			return append(commands, minor("clock", "The server's clock is more than 1 s from the master clock")), clockPeriod
		case offset+doubt < clockRecovered:
			commands = append(commands, calls.AlarmCleared{Key: "clock"})
		}
		wrong = 0
		return commands, clockPeriod
	}
}

func askTime(ctx context.Context, master string) (*ntp.Response, error) {
	ctx, cancel := context.WithTimeout(ctx, clockPatience)
	defer cancel()
	reply, err := ntp.QueryWithOptions(master, ntp.QueryOptions{
		Timeout: clockPatience,
		Dialer:  func(_, address string) (net.Conn, error) { return dial(ctx, "udp", address) },
	})
	if err != nil {
		return nil, err
	}
	return reply, reply.Validate()
}

// dial gives a connection that is closed when ctx ends.
func dial(ctx context.Context, network, address string) (net.Conn, error) {
	conn, err := new(net.Dialer).DialContext(ctx, network, address)
	if err == nil {
		context.AfterFunc(ctx, func() { _ = conn.Close() })
	}
	return conn, err
}
