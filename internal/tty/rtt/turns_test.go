package rtt

import (
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"pgregory.net/rapid"
)

var caller, taker = Typist{0, "Caller"}, Typist{-1, "911"}

func TestTypistsTakeTurnsAndAreNamed(t *testing.T) {
	turns, read := NewTurns(caller), ""
	for i := range 30 {
		if i < 8 { // both at once, a key at a time
			turns.Add(caller, "he fell "[i:i+1], at(i))
			turns.Add(taker, "where? \n"[i:i+1], at(i))
		}
		if i == 20 {
			turns.Add(caller, "\bbarx\bn", at(i))
		}
		text, _ := turns.Take(100, taker, at(i))
		read += text
	}
	if want := "he fell \n[911] where? \n[Caller] \uFFFDbarx\bn"; read != want {
		t.Errorf("read %q, want %q", read, want)
	}
}

func TestATypistWhoNeverPausesLosesTheTurn(t *testing.T) {
	turns, read := NewTurns(caller), ""
	turns.Add(caller, "a", at(0))
	turns.Add(taker, "STOP", at(0))
	for i := range int(longestTurn/Interval) + 2 {
		turns.Add(caller, "a", at(i))
		text, _ := turns.Take(100, taker, at(i))
		read += text
	}
	if !strings.Contains(read, "a\n[911] STOP") {
		t.Errorf("read %q", read)
	}
}

func TestAllThatIsTypedIsSentOrWaitsInOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		turns, typed, sent := NewTurns(taker), "", ""
		for i := range 100 {
			text := rapid.StringOfN(rapid.RuneFrom([]rune("añ. \n")), 0, 5, -1).Draw(t, "text")
			if by := rapid.SampledFrom([]Typist{caller, taker}).Draw(t, "by"); i < 30 {
				if turns.Add(by, text, at(4*i)); by == taker {
					typed += text
				}
			}
			room := rapid.IntRange(min(i/30, 1)*9, 9).Draw(t, "room")
			all, ours := turns.Take(room, taker, at(4*i))
			if sent += ours; sent+turns.Waiting(taker) != typed || utf8.RuneCountInString(all) > room {
				t.Fatalf("typed %q; sent %q with %q waiting; gave %q for room of %d", typed, sent, turns.Waiting(taker), all, room)
			}
		}
		if !turns.Idle() {
			t.Fatal("text still waits")
		}
	})
}

func TestWaitingTextHasALimitAndCanBeDropped(t *testing.T) {
	turns := NewTurns(taker)
	turns.Add(taker, "wrong", at(0))
	turns.Add(caller, strings.Repeat("x", 2*maxWaiting), at(0))
	turns.Take(2, taker, at(0))
	turns.Drop(taker)
	if text, _ := turns.Take(3*maxWaiting, taker, at(10)); text != "\n[Caller] "+strings.Repeat("x", maxWaiting)+string(Lost) {
		t.Errorf("gave %.30q…, %d bytes", text, len(text))
	}
}

func TestSendingKeepsToThePeersRateAndNearlyReachesIt(t *testing.T) {
	for _, cps := range []int{1, 2, 6, 20, 30, 90, 1000} {
		var encoder Encoder
		encoder.SetRate(cps)
		_ = encoder.Write(strings.Repeat("🚒", maxWaiting))
		var counts []int
		for i := range 200 {
			packet, _ := encoder.Next(redundant(), at(i))
			blocks := redundant().blocks(packet)
			counts = append(counts, utf8.RuneCount(blocks[len(blocks)-1]))
			sum, most := 0, 10*min(cps, MaxCPS)
			for _, count := range counts[max(0, i-int(10*time.Second/Interval)):] {
				sum += count
			}
			if sum > most || i > 40 && sum < most*7/10 {
				t.Fatalf("at %d a second, %d characters went in the 10 s to packet %d", cps, sum, i)
			}
		}
	}
}

func TestAStreamThatIsJoinedLateOrReplacedIsMarked(t *testing.T) {
	first := typed(t, redundant(), 0, "he ", "is ", "not ", "", "", "", "breathing")
	second := typed(t, redundant(), 500, "!")
	for i := range second {
		second[i].SSRC = 2
	}
	for want, packets := range map[string][]Packet{
		"he is not breathing!": append(first[:len(first):len(first)], second...),
		"\uFFFDnot breathing":  first[4:],
		"he is \uFFFD!":        append(first[:2:2], second...),
	} {
		if got := decoded(packets...); got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}
