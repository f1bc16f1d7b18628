package web

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/tty"
	"github.com/answerpoint/answerpoint/web/views"
)

const (
	messagesPath = "/admin/tty-messages"

	errNoSuchMessage notFound = "There is no such message to delete."
)

func (a adminPages) messageRoutes(r chi.Router) {
	r.Get(messagesPath, func(w http.ResponseWriter, r *http.Request) { a.showMessages(w, r, nil) })
	r.Post(messagesPath, a.form(a.saveMessages))
	r.Get(messagesPath+"/restore", func(w http.ResponseWriter, r *http.Request) { a.askRestoreMessages(w, r, nil) })
	r.Post(messagesPath+"/restore", a.form(a.restoreMessages))
	r.Get(messagesPath+"/{number}/delete", a.askDeleteMessage)
	r.Post(messagesPath+"/{number}/delete", a.form(a.deleteMessage))
}

func (a adminPages) showMessages(w http.ResponseWriter, r *http.Request, refusal error) {
	stored, version := a.Settings.TTYMessages.Versioned()
	a.show(w, r, "TTY messages", refusal, views.AdminMessages(views.MessagesForm{Messages: stored, Revision: int(version)}))
}

// changeMessages saves what edit makes of the messages that the admin saw.
func (a adminPages) changeMessages(w http.ResponseWriter, r *http.Request, edit func(stored []string) ([]string, error)) error {
	var was, now []string
	err := a.Settings.TTYMessages.Change(r.Context(), func(stored []string, version int64) (_ []string, err error) {
		if int(version) != revisionSeen(r) {
			return nil, settings.Overtaken("Someone else has just changed the messages. Check them, and try again if you still want to.")
		}
		was = stored
		now, err = edit(slices.Clone(stored))
		return now, err
	})
	if err == nil {
		a.done(w, r, "Saved the TTY messages"+messageChanges(was, now), messagesPath, "saved")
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

func (a adminPages) saveMessages(w http.ResponseWriter, r *http.Request) {
	form := views.MessagesForm{Messages: r.PostForm["message"], Added: r.PostFormValue("added"), Revision: revisionSeen(r)}
	err := a.changeMessages(w, r, func([]string) ([]string, error) {
		if strings.TrimSpace(form.Added) == "" {
			return settings.CleanMessages(form.Messages)
		}
		return settings.CleanMessages(append(slices.Clip(form.Messages), form.Added))
	})
	if wasOvertaken(err) {
		stored, version := a.Settings.TTYMessages.Versioned()
		form.Theirs, form.Revision = stored, int(version)
		form.Messages = append(form.Messages, stored[min(len(form.Messages), len(stored)):]...)
	}
	if err != nil {
		a.show(w, r, "TTY messages", err, views.AdminMessages(form))
	}
}

func (a adminPages) askRestoreMessages(w http.ResponseWriter, r *http.Request, refusal error) {
	_, version := a.Settings.TTYMessages.Versioned()
	a.show(w, r, "Restore NENA's messages?", refusal,
		views.AdminConfirm("Your wording of the first eight messages is lost. Those that you added after them stay.", "Restore", int(version), messagesPath))
}

func (a adminPages) restoreMessages(w http.ResponseWriter, r *http.Request) {
	err := a.changeMessages(w, r, func(stored []string) ([]string, error) {
		copy(stored, tty.DefaultMessages())
		return stored, nil
	})
	if err != nil {
		a.askRestoreMessages(w, r, err)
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

func (a adminPages) askDeleteMessage(w http.ResponseWriter, r *http.Request) {
	stored, version := a.Settings.TTYMessages.Versioned()
	index, err := addedMessage(r, stored)
	if err != nil {
		a.showMessages(w, r, err)
		return
	}
	a.show(w, r, "Delete this message?", nil, views.AdminConfirm(stored[index], "Delete", int(version), messagesPath))
}

func (a adminPages) deleteMessage(w http.ResponseWriter, r *http.Request) {
	err := a.changeMessages(w, r, func(stored []string) ([]string, error) {
		index, err := addedMessage(r, stored)
		if err != nil {
			return nil, err
		}
		return slices.Delete(stored, index, index+1), nil
	})
	if err != nil {
		a.showMessages(w, r, err)
	}
}
