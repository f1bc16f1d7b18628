package web

import (
	"net/url"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/settings"
)

func TestAnAdminWordsWhatTextersAreSent(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	save := func(status int, revision, firstReply string, phrases []settings.Phrase) string {
		t.Helper()
		form := url.Values{"revision": {revision}, "first_reply": {firstReply}}
		for _, phrase := range phrases {
			form.Add("english", phrase.English)
			form.Add("spanish", phrase.Spanish)
		}
		return psap.expect(status, administrator, "POST /admin/text-messages", form.Encode()).body
	}
	phrases := settings.DefaultTexting().Phrases
	phrases = append(phrases, settings.Phrase{English: "Lock the <door>"})
	if page := save(400, "0", "Hello", phrases); !strings.Contains(page, "Message 13 needs both") || !strings.Contains(page, "Lock the &lt;door&gt;") {
		t.Errorf("the refusal lost its cause or the words:\n%s", page)
	}
	phrases[8], phrases[12].Spanish = settings.Phrase{}, "Cierre la puerta"
	save(303, "0", " Millbrook 911.\r\nWhere are you? ", phrases)
	if stored := psap.Settings.Texting.Get().Phrases; psap.Settings.FirstReply() != "Millbrook 911. Where are you?" || len(stored) != 12 || stored[11] != phrases[12] {
		t.Errorf("stored %+v", psap.Settings.Texting.Get())
	}
	if page := save(409, "0", "Mine", phrases); !strings.Contains(page, "Now stored: Millbrook 911.") {
		t.Errorf("another admin's words are not shown:\n%s", page)
	}
}
