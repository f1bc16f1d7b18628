package calls

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

func (r *room) text(id CallID, number string) {
	r.t.Helper()
	r.report(Arrive{Call: id, Group: "sip", ANI: ANI{Number: number, Status: ANIOK}, Medium: TextCall})
	r.wait(time.Millisecond)
}

func (r *room) says(id CallID, messageID, text string) {
	r.t.Helper()
	r.report(MessageReceived{About: About{Call: id}, ID: messageID, Text: text})
}

func TestAPositionHasSeveralConversationsBesideAVoiceCall(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.act(1, Mute{true})
	for _, id := range []CallID{"t1", "t2"} {
		r.text(id, "8025550150")
		r.act(1, Answer{id})
	}
	for _, id := range []CallID{"a", "t1", "t2"} {
		r.expect(id, Talking, 1)
	}
	equal(t, "the screen", r.Desks[1].Screen, "t2")
	equal(t, "audio is missed on a text", r.LacksAudio(r.Calls["t1"]), false)

	r.says("t1", "m1", "he is outside")
	r.says("t2", "m1", "smoke")
	equal(t, "unread", [2]int{r.Calls["t1"].TTY.Unread, r.Calls["t2"].TTY.Unread}, [2]int{1, 0})
	r.act(1, Show{"t1"})
	equal(t, "unread once shown", r.Calls["t1"].TTY.Unread, 0)

	r.act(1, Hold{"t1"})
	r.expect("t1", Held, 1)
	equal(t, "the screen after a hold", r.Desks[1].Screen, "a")
	equal(t, "muted", r.Desks[1].Muted, true)
	r.refuses(1, Show{"t1"}, "keeps this caller's address")

	r.act(1, Show{"t2"})
	r.hangUp("t2")
	equal(t, "the screen after the far end left", r.Desks[1].Screen, "t2")
	r.act(1, Retrieve{"t1"})
	r.ring("b", "sip", "8025550143")
	r.act(1, Answer{"b"})
	r.expect("a", Held, 1)
	r.expect("t1", Talking, 1)
}

func TestTextsTakeNoTrunkAndHaveTheirOwnLimits(t *testing.T) {
	r := newRoom(t, func(rules *Rules) { rules.MaxTexts = MaxConversations + 1 })
	for n := range MaxConversations {
		r.text(CallID(fmt.Sprint(n)), "8025550150")
		r.act(1, Answer{})
	}
	r.text("last", "8025550150")
	r.refuses(1, Answer{"last"}, "10 conversations")
	r.text("over", "8025550150")
	equal(t, "why", r.Calls["over"].EndReason, "Too many text calls at once")
	r.talk("sip")
	equal(t, "the voice call's trunk", r.Calls["a"].Trunk, 1)
}

func TestConversationsRingAgainWhenTheirConsoleIsLost(t *testing.T) {
	r := newRoom(t, nil)
	for _, id := range []CallID{"t1", "t2"} {
		r.text(id, "8025550150")
		r.act(1, Answer{id})
	}
	r.refuses(1, SignOut{}, "Hold or release")
	r.act(1, ReportConsole{})
	r.wait(5 * time.Second)
	r.expect("t1", Ringing, 0)
	r.expect("t2", Ringing, 0)
}

func TestAWaitingTexterGetsOneReplyAndIsNeverDiverted(t *testing.T) {
	r := newRoom(t, func(rules *Rules) { rules.OverflowNumber = "8025550195" })
	r.text("t", "8025550150")
	r.report(FirstReply{"t", "This is 9-1-1."})
	r.report(FirstReply{"t", "This is 9-1-1."})
	r.wait(time.Hour)
	call := r.expect("t", Ringing, 0)
	if len(call.Parties) != 1 || call.Announcing || len(call.TTY.Lines) != 1 || !call.TTY.Lines[0].Automatic {
		t.Fatalf("%+v", call)
	}
}

func TestAMessageIsKeptOnceAndAReplyIsMarked(t *testing.T) {
	r := newRoom(t, nil)
	r.text("t", "8025550150")
	r.act(1, Answer{})
	r.report(CallerTyping{"t", time.Minute})
	equal(t, "typing", r.Calls["t"].TTY.Typing(), true)
	r.says("t", "m1", "\u202eayuda\r\n救命\b")
	r.says("t", "m1", "again")
	equal(t, "typing after the message", r.Calls["t"].TTY.Typing(), false)
	equal(t, "received", r.Calls["t"].TTY.Received(), "ayuda\n救命\uFFFD\n")
	r.report(CallerTyping{"t", time.Hour})
	r.wait(maxTypingNotice)
	equal(t, "typing for ever", r.Calls["t"].TTY.Typing(), false)

	r.act(1, SendText{Call: "t", Text: "¿Dónde está?"})
	id := r.Calls["t"].TTY.Unsent()[0].ID
	r.report(MessageMarked{About{Call: "t"}, id, Failed, "no response"})
	equal(t, "the fault", r.Calls["t"].TTY.Lines[1].Fault, "no response")
	r.report(MessageMarked{About{Call: "t"}, id, Sent, ""})
	equal(t, "the mark", r.Calls["t"].TTY.Lines[1].Mark, Sent)
	r.refuses(1, SendText{Call: "t", Text: " \n"}, "no text")
	r.refuses(1, Transfer{"t", fire}, "on a text call")
	r.refuses(1, SetTextMode{"t", TTYMode}, "on a text call")
}

func TestAFullConversationRefusesMessagesAndSaysSo(t *testing.T) {
	r := newRoom(t, nil)
	r.text("t", "8025550150")
	r.says("t", "m1", strings.Repeat("x", MaxTranscript))
	if err := r.try(MessageReceived{About: About{Call: "t"}, ID: "m2", Text: "more"}); !errors.Is(err, ErrConversationFull) {
		t.Fatal(err)
	}
	r.report(MessageRefused{About{Call: "t"}, ErrConversationFull.Message})
	equal(t, "the notice", r.Calls["t"].Notice, fullNotice)
}

func TestMessagesWithNoSessionAreGroupedBySender(t *testing.T) {
	r := newRoom(t, nil)
	send := func(fresh CallID, sender, id string) {
		r.report(TextArrives{Arrive: Arrive{Call: fresh, Group: "sip", Sender: sender}, Message: MessageReceived{ID: id, Text: id}})
	}
	send("a", "ann", "1")
	send("b", "bo", "2")
	send("c", "ann", "3")
	equal(t, "ann's", r.Calls["a"].TTY.Received(), "1\n3\n")
	r.act(1, Answer{"a"})
	r.act(1, Release{"a"})
	send("d", "ann", "3") // a repeat that the end overtook
	send("e", "ann", "4")
	var ids []CallID
	for _, call := range r.Queue() {
		ids = append(ids, call.ID)
	}
	if !slices.Equal(ids, []CallID{"b", "e"}) {
		t.Fatalf("ringing: %v", ids)
	}
}

func TestASessionThatEndsWithAnUnseenMessageIsListed(t *testing.T) {
	r := newRoom(t, nil)
	r.text("t", "8025550150")
	r.act(1, Answer{})
	r.talk("sip")
	r.says("t", "m1", "he found me")
	r.hangUp("t")
	equal(t, "on the callback list", r.Calls["t"].Callback.Open, true)
}

func TestATexterCanBeCalledWhileTheConversationGoesOn(t *testing.T) {
	r := newRoom(t, nil)
	r.text("t", "8025550150")
	r.act(1, Answer{})
	r.act(1, CallBack{"back", r.Calls["t"]})
	r.expect("back", Talking, 1)
	r.expect("t", Talking, 1)
}

func TestALaterMessageBringsANewerLocation(t *testing.T) {
	r := newRoom(t, nil)
	for _, lat := range []float64{44.26, 44.27} {
		id := fmt.Sprint(lat)
		r.report(TextArrives{Arrive: Arrive{Call: CallID(id), Group: "sip", Sender: "ann", Data: CallData{Location: &Location{Lat: lat, Lon: -72.57}}}, Message: MessageReceived{ID: id}})
		equal(t, "the latitude", r.Calls["44.26"].Location().Lat, lat)
	}
}

func TestAMessageThatItsCallsEndOvertookFails(t *testing.T) {
	r := newRoom(t, nil)
	r.text("t", "8025550150")
	r.act(1, Answer{})
	r.act(1, SendText{Call: "t", Text: "Help is coming"})
	r.act(1, Release{"t"})
	r.wait(strandedAfter)
	equal(t, "the mark", r.Calls["t"].TTY.Lines[0].Mark, Failed)
}

func TestMessagesThatAServerTookWhileApartJoinTheConversation(t *testing.T) {
	r := newRoom(t, nil)
	r.text("t", "8025550150")
	r.act(1, Answer{})
	r.says("t", "m1", "both had this")
	apart := r.With(r.now, MessageReceived{About: About{Call: "t"}, ID: "m2", Text: "he has a knife"}).Calls["t"]
	r.act(1, Release{"t"})
	for range 2 {
		r.report(Merge{UnmergedRecord: UnmergedRecord{ID: "r", Server: "east", Call: apart}})
	}
	call := r.Calls["t"]
	if got := call.TTY.Received(); len(call.TTY.Lines) != 2 || !strings.HasSuffix(got, "] he has a knife\n") || !call.Callback.Open {
		t.Errorf("the conversation is %q, and on the callback list: %v", got, call.Callback.Open)
	}
	r.ring("voice", "sip", "8025550150")
	apart.AnsweredAt = time.Time{}
	equal(t, "a voice call is a text's second try", r.Calls["voice"].RetryOf(apart), false)
}
