package calls

import (
	"slices"
	"strings"
)

// LostTextInWords is how LostText is shown to people.
const LostTextInWords = "[text may be missing]"

// SpellOutLoss says in words where text may have been lost.
func SpellOutLoss(text string) string { return strings.ReplaceAll(text, LostText, LostTextInWords) }

// Attachment is a picture or another file that came with a message. Its bytes are kept beside the journal.
type Attachment struct {
	ID    string `json:"id,omitempty"`    // the SHA-256 of its bytes; empty if it was not kept
	Type  string `json:"type,omitempty"`  // by its content, never by the sender's word
	Size  int64  `json:"size"`            // in bytes
	Name  string `json:"name,omitempty"`  // as the sender gave it
	Fault string `json:"fault,omitempty"` // why it was not kept
}

// IsPicture reports whether it is fit to be shown. Anything else is only ever a download.
func (a Attachment) IsPicture() bool {
	return a.ID != "" && slices.Contains([]string{"image/jpeg", "image/png", "image/gif"}, a.Type)
}

// Attachments lists all that the caller sent, kept or not, oldest first.
func (c *Call) Attachments() (all []Attachment) {
	for _, line := range c.TTY.Lines {
		all = append(all, line.Attachments...)
	}
	return all
}
