package web

import (
	"bytes"
	"fmt"
	"net/http"
	"time"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/views"
)

const announcementPath = "/admin/announcement"

func (a adminPages) announcementRoutes(r chi.Router) {
	r.Get(announcementPath, func(w http.ResponseWriter, r *http.Request) { a.showAnnouncement(w, r, nil) })
	r.Post(announcementPath, a.uploadAnnouncement)
	r.Get(announcementPath+"/sound", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "audio/wav")
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(a.AnnouncementWAV()))
	})
	r.Get(announcementPath+"/restore", func(w http.ResponseWriter, r *http.Request) {
		_, version := a.Settings.Announcement.Versioned()
		a.show(w, r, "Go back to the default announcement?", nil, views.AdminConfirm("Your recording is deleted.", "Use the default", int(version), announcementPath))
	})
	r.Post(announcementPath+"/restore", a.form(func(w http.ResponseWriter, r *http.Request) {
		a.saveAnnouncement(w, r, nil, "Went back to the default queue announcement")
	}))
}

func (a adminPages) showAnnouncement(w http.ResponseWriter, r *http.Request, refusal error) {
	uploaded, version := a.Settings.Announcement.Versioned()
	a.show(w, r, "Queue announcement", refusal, views.AdminAnnouncement(len(uploaded) > 0, int(version)))
}

func (a adminPages) uploadAnnouncement(w http.ResponseWriter, r *http.Request) {
	name, sound, err := a.upload(w, r, settings.MaxAnnouncementBytes)
	if err == nil && name == "" {
		err = badInput("Choose a WAV file.")
	}
	if err == nil {
		sound, err = settings.CleanAnnouncement(sound)
	}
	if err != nil {
		a.showAnnouncement(w, r, err)
		return
	}
	a.saveAnnouncement(w, r, sound, fmt.Sprintf("Uploaded the queue announcement %.100q", name))
}

func (a adminPages) saveAnnouncement(w http.ResponseWriter, r *http.Request, sound []byte, what string) {
	err := a.Settings.Announcement.Change(r.Context(), func(_ []byte, version int64) ([]byte, error) {
		if int(version) != revisionSeen(r) {
			return nil, settings.Overtaken("Someone else has just changed the announcement. Listen to it, and try again if you still want to.")
		}
		return sound, nil
	})
	if err != nil {
		a.showAnnouncement(w, r, err)
		return
	}
	a.done(w, r, what, announcementPath, "saved")
}
