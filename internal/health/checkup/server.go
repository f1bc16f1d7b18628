package checkup

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/beevik/ntp"

	"github.com/answerpoint/answerpoint/internal/config"
)

func hostOf(address string) string {
	host, _, _ := net.SplitHostPort(address)
	return host
}

func isLoopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }

func isWildcard(host string) bool { return host == "" || net.ParseIP(host).IsUnspecified() }

// isOurs reports whether this computer has an address.
func isOurs(host string) bool {
	socket, err := net.ListenPacket("udp", net.JoinHostPort(host, "0"))
	return err == nil && socket.Close() == nil
}

// portsAnswer finds a server that was started with another data folder. It connects
// rather than listens, which would keep a server that is restarting from its port.
func portsAnswer(ctx context.Context, cfg config.Config) bool {
	for _, address := range []string{cfg.Web.Listen, cfg.SIP.Listen} {
		if !isOurs(hostOf(address)) {
			return false
		}
		conn, err := (&net.Dialer{Timeout: patience}).DialContext(ctx, "tcp", address)
		if err != nil {
			return false
		}
		_ = conn.Close()
	}
	return true
}

func health(web config.Web) trial {
	return func(ctx context.Context) Finding {
		return judge("Server", askHealth(ctx, web), "it is running and healthy, so its ports and links are left alone",
			"Something is using the database or the ports, so links were left alone. If web.listen has changed, restart the server; otherwise read its log.")
	}
}

func askHealth(ctx context.Context, web config.Web) error {
	if !isOurs(hostOf(web.Listen)) {
		return fmt.Errorf("web.listen: this computer does not have the address %s", hostOf(web.Listen))
	}
	scheme := "http://"
	if web.Certificate != "" {
		scheme = "https://"
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, scheme+web.Listen+"/healthz", nil)
	if err != nil {
		return err
	}
	// The request stays on this computer and holds no secret, and the certificate has a check of its own.
	transport := &http.Transport{DisableKeepAlives: true, TLSClientConfig: &tls.Config{InsecureSkipVerify: true}}
	reply, err := transport.RoundTrip(request)
	if err != nil {
		return fmt.Errorf("no answer at %s: %w", web.Listen, err)
	}
	defer reply.Body.Close()
	if reply.StatusCode != http.StatusOK {
		reason, _ := io.ReadAll(io.LimitReader(reply.Body, 200))
		return fmt.Errorf("it is not healthy: %q", strings.TrimSpace(string(reason)))
	}
	return nil
}

func ports(cfg config.Config) (findings []Finding) {
	for _, p := range []struct{ key, network, address string }{
		{"web.listen", "tcp", cfg.Web.Listen},
		{"sip.listen", "udp", cfg.SIP.Listen},
		{"sip.listen", "tcp", cfg.SIP.Listen},
		{"sip.tls_listen", "tcp", cfg.SIP.TLSListen},
		{"ng911.msrp_listen", "tcp", cfg.NG911.MSRPListen},
		{"ng911.msrp_tls_listen", "tcp", cfg.NG911.MSRPTLSListen},
		{"media.address", "udp", net.JoinHostPort(cfg.Media.Address, strconv.Itoa(cfg.Media.WebRTCPort))},
	} {
		if p.address == "" {
			continue
		}
		err := tryListening(p.network, p.address)
		finding := judge(p.key, err, fmt.Sprintf("%s %s is free", strings.ToUpper(p.network), p.address), `Use one of this computer's addresses, which "ip address" lists.`)
		if errors.Is(err, syscall.EADDRINUSE) {
			finding.Fix = `Stop the program that has this port, which "ss -lntup" names, or choose another.`
		} else if errors.Is(err, syscall.EACCES) {
			finding.Verdict, finding.Fix = Warning, "This user cannot try a port under 1024. The packaged service can use one."
		}
		findings = append(findings, finding)
	}
	return findings
}

func tryListening(network, address string) (err error) {
	var socket io.Closer
	if network == "udp" {
		socket, err = net.ListenPacket(network, address)
	} else {
		socket, err = net.Listen(network, address)
	}
	if err != nil {
		return err
	}
	return socket.Close()
}

// clockLimit is the error at which the server raises its alarm.
const clockLimit = time.Second

func clock(master string) trial {
	const subject, keepIt = "Clock", "Have chrony or systemd-timesyncd follow the master clock"
	return func(context.Context) Finding {
		if master == "" && clockIsKept() {
			return Finding{Warning, subject, "a time service keeps it, but no alarm would tell if it drifted", "Set alarms.ntp to the master clock."}
		}
		if master == "" {
			return Finding{Warning, subject, "no time service is known to keep it", keepIt + ", and set alarms.ntp to it."}
		}
		reply, err := ntp.QueryWithOptions(master, ntp.QueryOptions{Timeout: patience})
		if err == nil {
			err = reply.Validate()
		}
		if err != nil {
			return Finding{Fault, subject, fmt.Sprintf("%s gave no valid time: %v", master, err), "Check alarms.ntp, the master clock and the firewall."}
		}
		offset := reply.ClockOffset.Abs().Round(time.Millisecond)
		text := fmt.Sprintf("it is %v from %s", offset, master)
		if offset > clockLimit {
			return Finding{Fault, subject, text, keepIt + "."}
		}
		return good(subject, "%s", text)
	}
}
