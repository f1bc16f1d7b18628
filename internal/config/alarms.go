package config

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"
)

const minTokenLength = 20

var oidPattern = regexp.MustCompile(`^\.?1(\.[0-9]{1,9}){2,60}$`)

// Alarms is the [alarms] table.
type Alarms struct {
	UnansweredSeconds int    `toml:"unanswered_seconds"`
	NoAudioSeconds    int    `toml:"no_audio_seconds"`
	RefusedSeconds    int    `toml:"refused_seconds"`
	DiskLowMB         int    `toml:"disk_low_mb"`
	CertificateDays   int    `toml:"certificate_days"`
	NTP               string `toml:"ntp"`

	Webhooks      []string `toml:"webhooks"`
	Syslog        []string `toml:"syslog"`
	SNMP          []string `toml:"snmp"`
	SNMPCommunity string   `toml:"snmp_community"`
	SNMPOID       string   `toml:"snmp_oid"`
	SNMPInform    bool     `toml:"snmp_inform"`
	Relays        string   `toml:"relays"`

	InputToken   string `toml:"input_token"`
	MetricsToken string `toml:"metrics_token"`
}

func defaultAlarms() Alarms {
	return Alarms{
		UnansweredSeconds: 60, NoAudioSeconds: 10, RefusedSeconds: 60, DiskLowMB: 2000, CertificateDays: 30,
		// The project has no enterprise number, so this lies in the branch that Net-SNMP leaves for local use.
		SNMPCommunity: "public", SNMPOID: "1.3.6.1.4.1.8072.9999.9999.911",
	}
}

func (c *Config) checkAlarms(p *problems) {
	a := c.Alarms
	p.within("alarms.unanswered_seconds", a.UnansweredSeconds, 1, 600)
	p.within("alarms.no_audio_seconds", a.NoAudioSeconds, 1, 120)
	p.within("alarms.refused_seconds", a.RefusedSeconds, 1, 3600)
	p.within("alarms.disk_low_mb", a.DiskLowMB, 1, 1_000_000_000)
	p.within("alarms.certificate_days", a.CertificateDays, 1, 365)
	if a.NTP != "" {
		p.hostPort("alarms.ntp", a.NTP)
	}
	for index, address := range a.Webhooks {
		// The address is not quoted, since it may hold a secret.
		if u, err := url.Parse(address); err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" {
			p.add(fmt.Sprintf("alarms.webhooks, entry %d", index+1), "it is not an http:// or https:// address")
		}
	}
	for _, address := range a.Syslog {
		if network, target, _ := strings.Cut(address, "://"); network == "udp" || network == "tcp" {
			p.hostPort("alarms.syslog", target)
		} else {
			p.add("alarms.syslog", "%q must begin with udp:// or tcp://", address)
		}
	}
	for _, address := range a.SNMP {
		p.hostPort("alarms.snmp", address)
	}
	if !oidPattern.MatchString(a.SNMPOID) {
		p.add("alarms.snmp_oid", "%q should look like %q", a.SNMPOID, defaultAlarms().SNMPOID)
	}
	if strings.Contains(a.Relays, "://") {
		p.add("alarms.relays", "%q should be a device such as \"/dev/ttyS1\"", a.Relays)
	}
	for _, token := range [][2]string{{"alarms.input_token", a.InputToken}, {"alarms.metrics_token", a.MetricsToken}} {
		if token[1] != "" && len(token[1]) < minTokenLength {
			p.add(token[0], "it needs at least %d characters", minTokenLength)
		}
	}
}
