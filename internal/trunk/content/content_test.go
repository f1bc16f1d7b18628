package content

import (
	"bytes"
	"mime/multipart"
	"net/textproto"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}

const envelope = "From: \"Ann\" <sip:t@example.com>\r\nTo: <urn:service:sos>\r\n"

func parts(each ...string) string {
	return "--b\r\n" + strings.Join(each, "\r\n--b\r\n") + "\r\n--b--\r\n"
}

var examples = []struct {
	name, contentType, body string
	want                    Message
}{
	{"no type", "", "ayúdame 救命", Message{Text: "ayúdame 救命"}},
	{"Latin-1", "Text/Plain; charset=ISO-8859-1", "ba\xf1o", Message{Text: "baño"}},
	{"UTF-8 under another name", "text/plain;charset=us-ascii", "baño", Message{Text: "baño"}},
	{"broken UTF-8", "text/plain;charset=utf-8", "ba\xc3", Message{Text: "ba\uFFFD"}},
	{"UCS-2", "text/plain;charset=UCS-2", "\x65\x51\x54\x7d", Message{Text: "救命"}},
	{"UTF-16 with a mark", `text/plain; charset="UTF-16"`, "\xff\xfeh\x00i\x00", Message{Text: "hi"}},
	{"an unknown charset", "text/plain;charset=x-none", "hi", Message{Text: "hi"}},
	{"HTML", "text/html", "<style>p{}</style><b>2 &lt; 3</b><br>I <3 you", Message{Text: "2 < 3\nI <3 you"}},
	{"CPIM", CPIM, envelope + "\r\nContent-type: text/plain;\r\n charset=utf-8\r\n\r\nhelp\r\n\r\nnow", Message{Text: "help\r\n\r\nnow", Name: "Ann"}},
	{"CPIM with one block", CPIM, envelope + "Content-Type: text/plain\r\n\r\nWhere: attic\r\n\r\nhurry", Message{Text: "Where: attic\r\n\r\nhurry", Name: "Ann"}},
	{"CPIM with no inner headers", CPIM, envelope + "\r\nWhere: attic\r\n\r\nhurry", Message{Text: "Where: attic\r\n\r\nhurry", Name: "Ann"}},
	{"words that claim to be CPIM", CPIM, "help me", Message{Text: "help me"}},
	{"a picture message", "multipart/related;type=application/smil;boundary=b", parts(
		"Content-Type: application/smil\r\n\r\n<smil/>", "Content-Transfer-Encoding: quoted-printable\r\n\r\nba=C3=B1o",
		"Content-Type: image/gif; name=a.gif\r\nContent-Transfer-Encoding: base64\r\n\r\nR0lG\r\nODlh", "Content-Type: application/pidf+xml\r\n\r\n<presence/>",
	), Message{Text: "baño", Files: []File{{"a.gif", []byte("GIF89a")}}}},
	{"alternatives", "multipart/alternative;boundary=b", parts(
		"Content-Type: text/html\r\n\r\n<b>one</b>", "Content-Type: text/plain\r\n\r\ntwo", "Content-Type: text/html\r\n\r\nthree",
	), Message{Text: "two"}},
	{"no closing boundary", "multipart/mixed;boundary=b", "--b\r\n\r\nhelp", Message{Text: "help", Files: []File{{"", []byte("--b\r\n\r\nhelp")}}}},
	{"typing", Composing, string(Notice(true)), Message{Notice: true, Typing: 2 * time.Minute}},
	{"typing for a while", Composing, "<i:state>active</i:state><i:refresh>90</i:refresh>", Message{Notice: true, Typing: 90 * time.Second}},
	{"idle", CPIM, string(Wrap("sip:a@b", "sip:c@d", time.Time{}, Composing, Notice(false))), Message{Notice: true}},
	{"a receipt", "message/imdn+xml", "<imdn/>", Message{Receipt: true}},
}

func TestWhatSendersWriteIsRead(t *testing.T) {
	for _, e := range examples {
		if got := Read(e.contentType, []byte(e.body)); !reflect.DeepEqual(got, e.want) {
			t.Errorf("%s: got %+v, want %+v", e.name, got, e.want)
		}
	}
}

func TestWhatIsOverALimitIsKeptAsAFile(t *testing.T) {
	long := strings.Repeat("救", MaxText)
	if got := Read(Plain, []byte(long)); !strings.HasSuffix(got.Text, "救… [The whole message is attached.]") || string(got.Files[0].Data) != long {
		t.Errorf("a long text gave %d bytes and %d files", len(got.Text), len(got.Files))
	}
	many := parts(strings.Split(strings.Repeat("\r\nx,", maxParts+1), ",")...)
	if got := Read("multipart/mixed;boundary=b", []byte(many)); strings.Count(got.Text, "x") != maxParts || string(got.Files[0].Data) != many {
		t.Errorf("too many parts gave %+v", got)
	}
}

func TestWordsAndFilesComeThroughAnyWrapping(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := Message{Text: rapid.StringN(1, 50, -1).Draw(t, "words")}
		contentType, body := UTF8, []byte(want.Text)
		for range rapid.IntRange(0, maxDepth).Draw(t, "depth") {
			if rapid.Bool().Draw(t, "CPIM") {
				contentType, body = CPIM, Wrap("sip:a@example.com", "urn:service:sos", time.Time{}, contentType, body)
				continue
			}
			var out bytes.Buffer
			writer, file := multipart.NewWriter(&out), rapid.SliceOfN(rapid.Byte(), 1, 50).Draw(t, "file")
			for index, kind := range []string{contentType, "image/jpeg"} {
				part, _ := writer.CreatePart(textproto.MIMEHeader{"Content-Type": {kind}})
				_, _ = part.Write([][]byte{body, file}[index])
			}
			_ = writer.Close()
			contentType, body, want.Files = "multipart/mixed; boundary="+writer.Boundary(), out.Bytes(), append(want.Files, File{Data: file})
		}
		if got := Read(contentType, body); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, want %+v", got, want)
		}
	})
}

func FuzzRead(f *testing.F) {
	for _, e := range examples {
		f.Add(e.contentType, []byte(e.body))
	}
	f.Fuzz(func(t *testing.T, contentType string, body []byte) {
		got := Read(contentType, body)
		if !utf8.ValidString(got.Text+got.Name) || len(got.Text) > MaxText+50 || len(got.Name) > maxName || len(got.Files) > maxParts+maxDepth+1 || got.Typing < 0 {
			t.Fatalf("got %+v", got)
		}
	})
}
