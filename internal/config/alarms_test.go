package config_test

import (
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/config"
)

func TestBadAlarmKeysAreNamedAndSecretsAreNot(t *testing.T) {
	for _, line := range []string{
		`ntp = "clock"`, `webhooks = ["ftp://host/secret"]`, `syslog = ["127.0.0.1:514"]`, `syslog = ["udp://host"]`, `snmp = ["host"]`,
		`snmp_oid = "enterprises.1"`, `relays = "serial:///dev/ttyS1"`, `input_token = "secret"`, `metrics_token = "secret"`,
		`unanswered_seconds = 0`, `no_audio_seconds = 0`, `refused_seconds = 0`, `disk_low_mb = -1`, `certificate_days = 0`,
	} {
		key, _, _ := strings.Cut(line, " ")
		_, err := config.Parse(strings.NewReader("[alarms]\n" + line))
		if err == nil || !strings.Contains(err.Error(), "alarms."+key) || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s: got %v", line, err)
		}
	}
}

func TestByDefaultAlarmsGoNowhereAndAskNoClock(t *testing.T) {
	if a := config.Default().Alarms; a.NTP+a.Relays != "" || len(a.Webhooks)+len(a.Syslog)+len(a.SNMP) > 0 {
		t.Errorf("got %+v", a)
	}
}
