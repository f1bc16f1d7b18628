package admin

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/tty"
	"github.com/answerpoint/answerpoint/web/admin/views"
	"github.com/answerpoint/answerpoint/web/site"
)

const (
	messagesPath = "/admin/tty-messages"

	errNoSuchMessage site.NotFound = "There is no such message to delete."
)

func (s *Server) messageRoutes(r chi.Router) {
	r.Get(messagesPath, func(w http.ResponseWriter, r *http.Request) { s.showMessages(w, r, nil) })
	r.Post(messagesPath, s.Form(s.saveMessages))
	r.Get(messagesPath+"/restore", func(w http.ResponseWriter, r *http.Request) { s.askRestoreMessages(w, r, nil) })
	r.Post(messagesPath+"/restore", s.Form(s.restoreMessages))
	r.Get(messagesPath+"/{number}/delete", s.askDeleteMessage)
	r.Post(messagesPath+"/{number}/delete", s.Form(s.deleteMessage))
}

func (s *Server) showMessages(w http.ResponseWriter, r *http.Request, refusal error) {
	stored, version := s.Settings.TTYMessages.Versioned()
	s.show(w, r, "TTY messages", refusal, views.Messages(views.MessagesForm{Messages: stored, Revision: int(version)}))
}

// changeMessages saves what edit makes of the messages that the admin saw.
func (s *Server) changeMessages(w http.ResponseWriter, r *http.Request, edit func(stored []string) ([]string, error)) error {
	var was, now []string
	err := s.Settings.TTYMessages.Change(r.Context(), func(stored []string, version int64) (_ []string, err error) {
		if int(version) != revisionSeen(r) {
			return nil, settings.Overtaken("Someone else has just changed the messages. Check them, and try again if you still want to.")
		}
		was = stored
		now, err = edit(slices.Clone(stored))
		return now, err
	})
	if err == nil {
		s.done(w, r, "Saved the TTY messages"+messageChanges(was, now), messagesPath, "saved")
	}
	return err
}

func messageChanges(was, now []string) string {
	var changes strings.Builder
	for index, message := range now {
		if index >= len(was) || strings.TrimSpace(was[index]) != strings.TrimSpace(message) {
			fmt.Fprintf(&changes, "; %d is now %q", index+1, message)
		}
	}
	if len(now) < len(was) {
		fmt.Fprintf(&changes, "; %d are left of %d", len(now), len(was))
	}
	return changes.String()
}

func (s *Server) saveMessages(w http.ResponseWriter, r *http.Request) {
	form := views.MessagesForm{Messages: r.PostForm["message"], Added: r.PostFormValue("added"), Revision: revisionSeen(r)}
	err := s.changeMessages(w, r, func([]string) ([]string, error) {
		if strings.TrimSpace(form.Added) == "" {
			return settings.CleanMessages(form.Messages)
		}
		return settings.CleanMessages(append(slices.Clip(form.Messages), form.Added))
	})
	if wasOvertaken(err) {
		stored, version := s.Settings.TTYMessages.Versioned()
		form.Theirs, form.Revision = stored, int(version)
		form.Messages = append(form.Messages, stored[min(len(form.Messages), len(stored)):]...)
	}
	if err != nil {
		s.show(w, r, "TTY messages", err, views.Messages(form))
	}
}

func (s *Server) askRestoreMessages(w http.ResponseWriter, r *http.Request, refusal error) {
	_, version := s.Settings.TTYMessages.Versioned()
	s.show(w, r, "Restore NENA's messages?", refusal,
		views.Confirm("Your wording of the first eight messages is lost. Those that you added after them stay.", "Restore", int(version), messagesPath))
}

func (s *Server) restoreMessages(w http.ResponseWriter, r *http.Request) {
	err := s.changeMessages(w, r, func(stored []string) ([]string, error) {
		copy(stored, tty.DefaultMessages())
		return stored, nil
	})
	if err != nil {
		s.askRestoreMessages(w, r, err)
	}
}

// addedMessage is the index of the message that the path names, which must be one with no key.
func addedMessage(r *http.Request, stored []string) (int, error) {
	number, _ := strconv.Atoi(chi.URLParam(r, "number"))
	if number <= settings.KeyedMessages || number > len(stored) {
		return 0, errNoSuchMessage
	}
	return number - 1, nil
}

func (s *Server) askDeleteMessage(w http.ResponseWriter, r *http.Request) {
	stored, version := s.Settings.TTYMessages.Versioned()
	index, err := addedMessage(r, stored)
	if err != nil {
		s.showMessages(w, r, err)
		return
	}
	s.show(w, r, "Delete this message?", nil, views.Confirm(stored[index], "Delete", int(version), messagesPath))
}

func (s *Server) deleteMessage(w http.ResponseWriter, r *http.Request) {
	err := s.changeMessages(w, r, func(stored []string) ([]string, error) {
		index, err := addedMessage(r, stored)
		if err != nil {
			return nil, err
		}
		return slices.Delete(stored, index, index+1), nil
	})
	if err != nil {
		s.showMessages(w, r, err)
	}
}
