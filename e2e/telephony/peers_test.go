package telephony

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestSIPpCompletesACall(t *testing.T) {
	sipp := testkit.Program(t, "sipp", "sip-tester")
	site := suite.Start(t, rig.Options{})
	seat := site.Seat("taker1", 1)
	for _, transport := range []string{"u1", "t1"} {
		command := exec.Command(sipp, site.SIP.String(), "-sn", "uac", "-s", "911", "-m", "1", "-d", "300", "-t", transport, "-nostdin",
			"-i", "127.0.0.1", "-mi", "127.0.0.1", "-ci", "127.0.0.1", "-p", fmt.Sprint(rig.FreePort(t)), "-timeout", "60s")
		command.Dir = t.TempDir()
		caller := rig.Spawn(t, command)
		call := seat.Do("answer", seat.Find("0000000000", rig.InState("ringing")), nil)
		testkit.Eventually(t, "SIPp to finish", caller.Exited)
		if ended := seat.Until("the end", call, rig.InState("ended")); !caller.ProcessState.Success() || ended.Abandoned {
			t.Errorf("%s: SIPp ended with %v, and the call as %+v", transport, caller.ProcessState, ended)
		}
	}
}

func TestBaresipCompletesACallInALaw(t *testing.T) {
	baresip := testkit.Program(t, "baresip", "baresip-core")
	site := suite.Start(t, rig.Options{Phones: true})
	seat, folder := site.Seat("taker1", 1), t.TempDir()
	for name, text := range map[string]string{
		// It plays back what it hears.
		"config": "sip_listen 127.0.0.1:0\nnet_interface 127.0.0.1\nmodule_path /usr/lib/baresip/modules\nmodule g711.so\nmodule aubridge.so\n" +
			"audio_player aubridge,echo\naudio_source aubridge,echo\naudio_alert aubridge,nowhere\nmodule_app account.so\nmodule_app menu.so\n",
		"accounts": "<sip:" + suite.Dana + "@127.0.0.1>;regint=0;audio_codecs=PCMA\n",
	} {
		rig.Must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	caller := rig.Spawn(t, exec.Command(baresip, "-f", folder, "-e", "/dial sip:911@"+site.SIP.String()))
	call, phone := seat.Answer(suite.Dana), site.Dialed("1")
	testkit.Eventually(t, "the call taker's tone to come back", func() bool { return phone.Hears(phone.Hertz) })
	rig.Must(t, caller.Process.Signal(os.Interrupt))
	if ended := seat.Until("the end", call, rig.InState("ended")); !strings.Contains(ended.EndReason, "hung up") {
		t.Errorf("it ended because %q", ended.EndReason)
	}
}
