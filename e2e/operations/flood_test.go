package operations

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// startUnderMemoryCap runs a site that dies if it takes more than 512 MiB.
func startUnderMemoryCap(t *testing.T) *rig.Site {
	prlimit := testkit.Program(t, "prlimit", "util-linux")
	site := suite.Start(t, rig.Options{})
	_, err := rig.Run("", prlimit, fmt.Sprint("--pid=", site.Server.Process.Pid), fmt.Sprint("--data=", 512<<20))
	rig.Must(t, err)
	return site
}

// flood repeats junk from several senders until stop, which fails the test if the junk ran out first.
func flood(t *testing.T, senders, rounds int, pause time.Duration, send func(context.Context)) (stop func()) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	var running sync.WaitGroup
	var ranOut atomic.Bool
	for range senders {
		running.Go(func() {
			for round := 0; ctx.Err() == nil; round++ {
				if round == rounds {
					ranOut.Store(true)
					return
				}
				send(ctx)
				time.Sleep(pause)
			}
		})
	}
	t.Cleanup(running.Wait)
	return func() {
		if ranOut.Load() || ctx.Err() != nil {
			t.Error("the flood was over before the call was")
		}
		cancel()
		running.Wait()
	}
}

func TestAFloodOfJunkKeepsNoCallAndNoCallTakerWaiting(t *testing.T) {
	site, began := startUnderMemoryCap(t), time.Now()
	var sent, forbidden, hashed, turnedAway atomic.Int64

	stranger := dialSIP(t, site, 2)
	go func() {
		for reply := make([]byte, 2000); ; forbidden.Add(1) {
			if _, err := stranger.Read(reply); err != nil {
				return
			}
		}
	}()
	stopSIP := flood(t, 1, 6000, 10*time.Millisecond, func(context.Context) {
		for range 50 {
			_, _ = stranger.Write(invitation(stranger.LocalAddr(), int(sent.Add(1)), "junk")) // nobody minds if junk is lost
			_, _ = stranger.Write([]byte("\xff\x00 not SIP at all"))
		}
	})
	dialer := net.Dialer{LocalAddr: &net.TCPAddr{IP: net.IPv4(127, 0, 0, 2)}}
	guesser := &http.Transport{DialContext: dialer.DialContext, MaxIdleConnsPerHost: 50}
	stopWeb := flood(t, 50, 1200, 50*time.Millisecond, func(ctx context.Context) {
		request, _ := http.NewRequestWithContext(ctx, http.MethodPost, site.URL+"/api/v1/session", strings.NewReader(`{"username": "taker1", "password": "a wrong guess", "position": 1}`))
		if reply, err := guesser.RoundTrip(request); err == nil {
			_, _ = io.Copy(io.Discard, reply.Body)
			_ = reply.Body.Close()
			if reply.StatusCode == http.StatusTooManyRequests {
				turnedAway.Add(1)
			} else {
				hashed.Add(1)
			}
		}
	})
	testkit.Eventually(t, "the floods to be under way", func() bool { return sent.Load() >= 5000 && turnedAway.Load() >= 500 })

	taker, caller := site.Seat("taker1", 1), site.Call(suite.Dana)
	taker.Answer(suite.Dana)
	testkit.Eventually(t, "the caller to be answered", caller.IsAnswered)
	stopSIP()
	stopWeb()

	seconds := int64(time.Since(began)/time.Second) + 1
	t.Logf("%d INVITEs drew %d replies; %d guesses were checked and %d turned away", sent.Load(), forbidden.Load(), hashed.Load(), turnedAway.Load())
	if got := forbidden.Load(); got == 0 || got > 100+100*seconds || hashed.Load() > 5+seconds/2 || len(taker.Calls()) != 1 {
		t.Errorf("in %d s the junk got more than its share, or rang", seconds)
	}
	suite.PageShows(t, site.Seat("super", 0), "/logs/audit", "Slowed sign-ins from 127.0.0.2")
	if lines := strings.Count(site.Server.Output(), "\n"); lines > 10 {
		t.Errorf("the junk put %d lines in the log", lines)
	}
}

// filler is one byte over and over.
type filler byte

func (f filler) Read(into []byte) (int, error) {
	for index := range into {
		into[index] = byte(f)
	}
	return len(into), nil
}

func TestInputPastItsLimitIsRefusedUnderAMemoryCap(t *testing.T) {
	site := startUnderMemoryCap(t)
	admin := site.Seat("admin", 1)
	const form, upload = "application/x-www-form-urlencoded", "multipart/form-data; boundary=b"
	const part = "--b\r\nContent-Disposition: form-data; name=file; filename=f\r\n\r\n"
	for _, input := range []struct {
		path, kind, start, status, words string
	}{
		{"/api/v1/session", "application/json", `{"username": "`, "413", "limit of 64 KiB"},
		{"/api/v1/position/dial", "application/json", `{"to": "`, "413", "limit of 64 KiB"},
		{"/sign-in", form, "username=", "413", "limit of 64 KiB"},
		{"/admin/ali-formats/preview", form, "sample=", "413", "limit of 64 KiB"},
		{"/admin/speed-dials/import", upload, part, "413", "limit of 4096 KiB"},
		{"/admin/announcement", upload, part, "413", "limit of 24576 KiB"},
		{"/admin/map/layers/roads", upload, part, "400", "limit of 512 MiB"},
		{"/sign-in?" + strings.Repeat("a", 40<<10), form, "", "431", "Too Large"},
	} {
		// A gigabyte is promised, and sent for as long as the server takes it.
		conn, err := net.Dial("tcp", strings.TrimPrefix(site.URL, "http://"))
		rig.Must(t, err)
		rig.Must(t, conn.SetDeadline(time.Now().Add(30*time.Second)))
		head := fmt.Sprintf("POST %s HTTP/1.0\r\nHost: localhost\r\nAuthorization: Bearer %s\r\nContent-Type: %s\r\nContent-Length: %d\r\n\r\n", input.path, admin.Token, input.kind, 1<<30)
		taken := make(chan int64)
		go func() {
			count, _ := io.Copy(conn, io.MultiReader(strings.NewReader(head+input.start), io.LimitReader(filler('a'), 1<<30)))
			taken <- count
		}()
		reply, _ := io.ReadAll(conn) // it ends in a reset
		rig.Must(t, conn.Close())
		if count := <-taken; count > 64<<20 || !strings.Contains(string(reply), " "+input.status+" ") || !strings.Contains(string(reply), input.words) {
			t.Errorf("%.40s took %d bytes, and answered %.300s", input.path, count, reply)
		}
	}
	suite.FormsFor(t, admin).Send("/api/v1/session", `{"x": `+strings.Repeat("[", 30_000)+strings.Repeat("]", 30_000)+"}", 400, "not a JSON object")
	site.Call(suite.Dana)
	admin.Answer(suite.Dana)
}
