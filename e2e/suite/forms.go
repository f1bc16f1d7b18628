package suite

import (
	"bytes"
	"html"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

// Forms fills in the admin's forms over HTTP.
type Forms struct {
	*rig.Seat
	t *testing.T
}

// FormsFor fills in forms as whoever has the seat.
func FormsFor(t *testing.T, seat *rig.Seat) Forms { return Forms{seat, t} }

func (a Forms) submit(path, kind string, body io.Reader, status int, texts []string) string {
	a.t.Helper()
	request, err := http.NewRequest(http.MethodPost, a.URL+path, body)
	rig.Must(a.t, err)
	request.Header = http.Header{"Authorization": {"Bearer " + a.Token}, "Content-Type": {kind}}
	reply, err := http.DefaultTransport.RoundTrip(request)
	rig.Must(a.t, err)
	defer reply.Body.Close()
	data, err := io.ReadAll(reply.Body)
	rig.Must(a.t, err)
	shown := html.UnescapeString(string(data))
	for _, text := range append(texts, "") {
		if reply.StatusCode != status || !strings.Contains(shown, text) {
			a.t.Fatalf("POST %s: got %d, want %d with %q:\n%s", path, reply.StatusCode, status, text, shown)
		}
	}
	return shown
}

// Send posts a form, and checks the status and that the reply holds each text.
func (a Forms) Send(path, fields string, status int, texts ...string) string {
	a.t.Helper()
	return a.submit(path, "application/x-www-form-urlencoded", strings.NewReader(fields), status, texts)
}

// Upload is Send with a file.
func (a Forms) Upload(path, fields string, file []byte, status int, texts ...string) string {
	a.t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	values, err := url.ParseQuery(fields)
	rig.Must(a.t, err)
	for name := range values {
		rig.Must(a.t, form.WriteField(name, values.Get(name)))
	}
	if file != nil {
		part, err := form.CreateFormFile("file", "upload")
		rig.Must(a.t, err)
		_, err = part.Write(file)
		rig.Must(a.t, err)
	}
	rig.Must(a.t, form.Close())
	return a.submit(path, form.FormDataContentType(), &body, status, texts)
}

// Match gives a pattern's first group in a page.
func (a Forms) Match(pattern, shown string) string {
	a.t.Helper()
	found := regexp.MustCompile(pattern).FindStringSubmatch(shown)
	if found == nil {
		a.t.Fatalf("no %s in:\n%s", pattern, shown)
	}
	return found[1]
}

// RevisionIn is a form's hidden revision, as the start of its fields.
func (a Forms) RevisionIn(shown string) string {
	a.t.Helper()
	return "revision=" + a.Match(`name="revision" value="(\w+)"`, shown) + "&"
}

// Open reads a form, and gives its revision as RevisionIn does.
func (a Forms) Open(path string) string { return a.RevisionIn(Page(a.t, a.Seat, path)) }

// Audited waits for the audit log to hold each text.
func (a Forms) Audited(texts ...string) { PageShows(a.t, a.Seat, "/logs/audit", texts...) }

// Exports checks every row of the exported speed dials.
func (a Forms) Exports(rows ...string) {
	a.t.Helper()
	want := "\ufeffName,Number,Code,Group\r\n" + strings.Join(append(rows, ""), "\r\n")
	if got := Page(a.t, a.Seat, "/admin/speed-dials/export"); got != want {
		a.t.Fatalf("exported %q, want %q", got, want)
	}
}
