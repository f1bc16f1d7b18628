package api

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"time"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/records/attachment"
	"github.com/answerpoint/answerpoint/internal/records/recording"
	"github.com/answerpoint/answerpoint/web/site"
	"github.com/answerpoint/answerpoint/web/ui"
)

const (
	waveformPeaks = 600

	errNoRecording site.NotFound = "This call has no recording: none was made, or it has expired."
)

var errNotYourCall = calls.Refusal{Cause: calls.WrongRole, Message: ui.WhoMayPlay}

func (s *Server) recordingRoutes(r chi.Router) {
	r.Use(s.SignedIn)
	r.Get("/api/v1/calls/{id}/recording", s.OnCall(s.withRecording(s.serveRecording)))
	r.Get("/api/v1/calls/{id}/waveform", s.OnCall(s.withRecording(serveWaveform)))
	r.Get("/api/v1/calls/{id}/attachments/{attachment}", s.OnCall(s.serveAttachment))
	r.With(s.Only(calls.Supervisor)).Get("/api/v1/calls/{id}/export", s.OnCall(s.exportCall))
	r.Group(s.legalHoldRoutes)
}

func (s *Server) withRecording(handle func(http.ResponseWriter, *http.Request, *calls.Call, *recording.Recording) error) site.CallHandler {
	return func(w http.ResponseWriter, r *http.Request, call *calls.Call) error {
		if !site.ActorOf(r).MayPlay(call) {
			return errNotYourCall
		}
		sound, err := s.Recorder.Open(call)
		if errors.Is(err, recording.ErrNone) {
			return errNoRecording
		}
		if err != nil {
			return err
		}
		defer sound.Close()
		return handle(w, r, call, sound)
	}
}

func (s *Server) serveRecording(w http.ResponseWriter, r *http.Request, call *calls.Call, sound *recording.Recording) error {
	if r.URL.Query().Has("length_ms") {
		length, err := strconv.ParseUint(r.URL.Query().Get("length_ms"), 10, 32)
		if err != nil {
			return site.BadInput("length_ms must be a whole number of milliseconds.")
		}
		sound.Cut(time.Duration(length) * time.Millisecond)
	}
	s.AuditReading(r, call, site.Listening)
	site.NameDownload(w, "audio/wav", "inline", string(call.ID)+".wav")
	w.Header().Set("ETag", fmt.Sprintf(`"%d"`, sound.Length().Milliseconds())) // a recording only grows
	http.ServeContent(w, r, "", time.Time{}, sound.WAV())
	return nil
}

func serveWaveform(w http.ResponseWriter, _ *http.Request, call *calls.Call, sound *recording.Recording) error {
	caller, others, err := sound.Peaks(waveformPeaks)
	if err != nil {
		return err
	}
	gaps := []map[string]int64{}
	for _, gap := range sound.Gaps() {
		gaps = append(gaps, map[string]int64{"from_ms": gap.From.Milliseconds(), "to_ms": gap.To.Milliseconds()})
	}
	site.WriteJSON(w, http.StatusOK, map[string]any{
		"length_ms": sound.Length().Milliseconds(), "live": call.Live(), "gaps": gaps, "caller": caller, "others": others,
	})
	return nil
}

func (s *Server) exportCall(w http.ResponseWriter, r *http.Request, call *calls.Call) error {
	entries, err := s.Store.CallEntries(r.Context(), call.ID)
	if err != nil {
		return err
	}
	sound, err := s.Recorder.Open(call)
	if err == nil {
		defer sound.Close()
	} else if !errors.Is(err, recording.ErrNone) {
		return err
	}
	files := map[string]*io.SectionReader{}
	for _, sent := range call.Attachments() {
		switch file, err := s.Attachments.Open(call, sent.ID); {
		case err == nil:
			defer file.Close()
			files[sent.ID] = io.NewSectionReader(file, 0, sent.Size)
		case !errors.Is(err, attachment.ErrNone):
			return err
		}
	}
	by := site.ActorOf(r)
	export, err := recording.Evidence{Center: s.Name, By: by.User, At: time.Now(), Call: call, Entries: entries, Recording: sound, Attachments: files}.Export()
	if err != nil {
		return err
	}
	s.Board.AuditCall(by, call.ID, "Exported the call. The SHA-256 of its SHA256SUMS is "+export.Sum)
	site.NameDownload(w, "application/zip", "attachment", "call-"+string(call.ID)+".zip")
	if err := export.WriteZip(w); err != nil {
		panic(http.ErrAbortHandler) // half a zip must not look like a finished download
	}
	return nil
}
