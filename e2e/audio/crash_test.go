package audio

import (
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/wav"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

const softphoneHertz = 2090

// softphone is baresip on a call over TLS with SRTP. It hums, and writes down what it hears.
type softphone struct {
	*rig.Process
	folder string
}

func callWithBaresip(t *testing.T, site *rig.Site) softphone {
	program, folder := testkit.Program(t, "baresip", "baresip-core"), t.TempDir()
	certificate, address := testkit.WriteCertificate(t, folder, time.Now().Add(time.Hour)), fmt.Sprint("127.0.0.1:", rig.FreePort(t))
	site.Edit("sip = {", fmt.Sprintf("sip = {tls_listen = %q, certificate = %q, key = %[2]q, ca = %[2]q, ", address, certificate))
	site.Restart()

	hum, err := os.Create(filepath.Join(folder, "hum.wav"))
	rig.Must(t, err)
	rig.Must(t, wav.Write(hum, audio.Chord(300*audio.Rate, rig.ToneDBm0, softphoneHertz)))
	rig.Must(t, hum.Close())
	for name, text := range map[string]string{
		"accounts": "<sip:" + suite.Dana + "@127.0.0.1;transport=tls>;regint=0;mediaenc=srtp-mand\n",
		"config": fmt.Sprintf("sip_listen 127.0.0.1:0\nnet_interface 127.0.0.1\nsip_certificate %s\nsip_cafile %[1]s\n"+
			"module_path /usr/lib/baresip/modules\nmodule g711.so\nmodule srtp.so\nmodule aubridge.so\nmodule aufile.so\nmodule sndfile.so\n"+
			"module_tmp account.so\nmodule_app menu.so\naudio_player aubridge,nowhere\naudio_source aufile,%s\nsnd_path %s\n", certificate, hum.Name(), folder),
	} {
		rig.Must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	return softphone{rig.Spawn(t, exec.Command(program, "-f", folder, "-e", "/dial sip:911@"+address+";transport=tls")), folder}
}

// heard is all the sound that has reached the phone. It grows only while packets come.
func (p softphone) heard() (samples []int16) {
	files, _ := filepath.Glob(filepath.Join(p.folder, "*-dec.wav"))
	for _, file := range files {
		data, _ := os.ReadFile(file)
		for i := 44; i+1 < len(data); i += 2 {
			samples = append(samples, int16(binary.LittleEndian.Uint16(data[i:])))
		}
	}
	return samples
}

// hears waits for the phone to get a tone, from now on, for so many tenths of a second in all.
func (p softphone) hears(t *testing.T, what string, hertz float64, tenths int) {
	t.Helper()
	const tenth = audio.Rate / 10
	from := len(p.heard())
	testkit.Eventually(t, "baresip to hear "+what, func() bool {
		for samples := p.heard(); from+tenth <= len(samples); from += tenth {
			if audio.ToneLevel(samples[from:from+tenth], hertz) > -36 {
				tenths--
			}
		}
		return tenths <= 0
	})
}

func TestBaresipAndChromiumOutliveACrashInEachState(t *testing.T) {
	site := suite.StartForBrowser(t, rig.Options{Phones: true})
	phone := callWithBaresip(t, site)
	console, super := suite.SignIn(t, site, "taker1", 1), site.Seat("super", 9)
	call := super.Find(suite.Dana, rig.Located)
	crash := func() {
		t.Helper()
		site.Server.Kill()
		console.Sees("#trouble", "DISCONNECTED")
		testkit.Eventually(t, "the console to fall silent", func() bool { return console.Lacks(softphoneHertz) })
		site.Restart()
		console.Until("the console to be back", rig.Select("#trouble")+".hidden")
	}
	talks := func(tenths int) {
		t.Helper()
		phone.hears(t, "the console", rig.MicrophoneHertz, tenths)
		testkit.Eventually(t, "the console to hear baresip", func() bool { return console.Hears(softphoneHertz) })
		console.Sees("#call", "142 N Orchard Hill Rd")
	}

	crash()
	phone.hears(t, "ringback", 440, 2)
	console.Press("F1")
	talks(3)
	crash()
	talks(3)

	seat := site.Seat("taker1", 1)
	seat.Do("hold", call, nil)
	crash()
	phone.hears(t, "the hold tone", 540, 1)
	seat.Do("retrieve", call, nil)

	seat.Do("transfer", call, rig.Body{"to": suite.Agency})
	super.Do("monitor", call, nil)
	police, monitor := site.Dialed(suite.Agency), site.Dialed("9")
	testkit.Eventually(t, "the agency to hear baresip", func() bool { return police.Hears(softphoneHertz) })
	crash()
	talks(80) // long enough for a peer that lacks an ACK or dislikes our packets to show it
	phone.hears(t, "the agency", police.Hertz, 3)
	testkit.Eventually(t, "the monitor to hear everyone", func() bool {
		return monitor.Hears(softphoneHertz) && monitor.Hears(police.Hertz) && monitor.Hears(rig.MicrophoneHertz)
	})

	seat.Do("drop", call, nil)
	rig.Must(t, phone.Process.Process.Signal(os.Interrupt))
	if ended := super.Until("baresip's BYE", call, rig.InState("ended")); ended.Abandoned {
		t.Errorf("an ordinary hang-up was taken for a loss: %s", ended.EndReason)
	}
}
