package api

import (
	"errors"
	"net/http"
	"slices"
	"time"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/records/attachment"
	"github.com/answerpoint/answerpoint/web/site"
)

const errNoAttachment site.NotFound = "This call has no such attachment, or the file is not on this server."

var errNotYourAttachment = calls.Refusal{Cause: calls.WrongRole, Message: "Only supervisors, those who took this call and whoever sits at their position may open its attachments."}

// serveAttachment gives a browser no way to run a stranger's file, or to take it for anything but a picture or a download.
func (s *Server) serveAttachment(w http.ResponseWriter, r *http.Request, call *calls.Call) error {
	if !site.ActorOf(r).MayPlay(call) {
		return errNotYourAttachment
	}
	all, id := call.Attachments(), chi.URLParam(r, "attachment")
	index := slices.IndexFunc(all, func(a calls.Attachment) bool { return a.ID == id })
	if index < 0 {
		return errNoAttachment
	}
	file, err := s.Attachments.Open(call, id)
	if errors.Is(err, attachment.ErrNone) {
		return errNoAttachment
	}
	if err != nil {
		return err
	}
	defer file.Close()
	s.AuditReading(r, call, site.Viewing)
	if sent := all[index]; sent.IsPicture() {
		site.NameDownload(w, sent.Type, "inline", attachment.FileName(sent))
	} else {
		site.NameDownload(w, attachment.Opaque, "attachment", attachment.FileName(sent))
	}
	w.Header().Set("Content-Security-Policy", "sandbox; default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'")
	http.ServeContent(w, r, "", time.Time{}, file)
	return nil
}
