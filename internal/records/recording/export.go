package recording

import (
	"archive/zip"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/records/attachment"
)

const exportTime = "2006-01-02 15:04:05.000 -07:00"

// Evidence is all that is kept of one call.
type Evidence struct {
	Center    string
	By        string // who exports it
	At        time.Time
	Call      *calls.Call
	Entries   []calls.Entry
	Recording *Recording // nil if there is none
	// Attachments holds, by ID, those of the call's files that are still kept.
	Attachments map[string]*io.SectionReader
}

// Export is a call's evidence, ready to be written as a zip.
type Export struct {
	// Sum is the SHA-256 of the file SHA256SUMS, and so vouches for every other file.
	Sum   string
	at    time.Time
	files []exportFile
}

type exportFile struct {
	name    string
	content *io.SectionReader
}

func textFile(name, text string) exportFile {
	return exportFile{name, io.NewSectionReader(strings.NewReader(text), 0, int64(len(text)))}
}

func (f exportFile) copyTo(w io.Writer) error {
	_, err := io.Copy(w, io.NewSectionReader(f.content, 0, f.content.Size()))
	return err
}

// Export works out the sums first, so that they can be audited before anything leaves.
func (e Evidence) Export() (*Export, error) {
	record, err := json.MarshalIndent(e.Call, "", "  ")
	if err != nil {
		return nil, err
	}
	files := []exportFile{
		textFile("README.txt", e.summary()), textFile("timeline.txt", e.timeline()), textFile("transcript.txt", e.transcript()),
		textFile("notes.txt", e.notes()), textFile("ali.txt", e.ali()), textFile("call.json", string(record)+"\n"),
	}
	if e.Recording != nil {
		files = append(files, exportFile{"recording.wav", e.Recording.WAV()})
	}
	for _, sent := range e.Call.Attachments() {
		file := exportFile{attachment.FileName(sent), e.Attachments[sent.ID]}
		if file.content != nil && !slices.Contains(files, file) { // the same file may have been sent twice
			files = append(files, file)
		}
	}
	var sums strings.Builder
	for _, file := range files {
		hash := sha256.New()
		if err := file.copyTo(hash); err != nil {
			return nil, err
		}
		fmt.Fprintf(&sums, "%x  %s\n", hash.Sum(nil), file.name)
	}
	sum := fmt.Sprintf("%x", sha256.Sum256([]byte(sums.String())))
	return &Export{sum, e.At, append(files, textFile("SHA256SUMS", sums.String()))}, nil
}

// WriteZip writes the export.
func (x *Export) WriteZip(w io.Writer) error {
	archive := zip.NewWriter(w)
	for _, file := range x.files {
		// Compressing would take the processor from live calls.
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: file.name, Method: zip.Store, Modified: x.at})
		if err == nil {
			err = file.copyTo(entry)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

func stamp(at time.Time) string { return at.Local().Format(exportTime) }

// oneLine keeps text that came from outside from passing as a line of ours.
func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func (e Evidence) summary() string {
	var text strings.Builder
	callback, _ := e.Call.CallbackNumber()
	fmt.Fprintf(&text, "Centre:    %s\nCall:      %s\nNumber:    %s\nBegan:     %s\n",
		oneLine(e.Center), e.Call.ID, oneLine(calls.FormatNumber(cmp.Or(callback, e.Call.Number))), stamp(e.Call.StartedAt))
	if e.Call.Live() {
		text.WriteString("Ended:     NOT YET. The call was still in progress, so this export is incomplete.\n")
	} else {
		fmt.Fprintf(&text, "Ended:     %s\n", stamp(e.Call.Since))
	}
	fmt.Fprintf(&text, "Exported:  %s by %s\n\n", stamp(e.At), oneLine(e.By))
	if e.Recording == nil {
		text.WriteString("There is no recording of this call: none was made, or it has been removed.\n")
	} else {
		fmt.Fprintf(&text, "recording.wav   %.2f s from the moment the call began; the caller left, all others right\n", e.Recording.Length().Seconds())
		for _, gap := range e.Recording.Gaps() {
			fmt.Fprintf(&text, "                GAP from %.2f s to %.2f s: no sound was kept, and silence stands in for it\n", gap.From.Seconds(), gap.To.Seconds())
		}
	}
	if len(e.Call.Attachments()) > 0 {
		text.WriteString("attachment-*    pictures and other files, exactly as the caller sent them; transcript.txt says when\n")
	}
	text.WriteString(`timeline.txt    what happened, with the seconds since the call began
transcript.txt  the conversation by TTY, real-time text or text messages
notes.txt       the call takers' notes, the call's type, and where the caller said that help was needed
ali.txt         the location record last shown for the call
call.json       the call's whole record, with the location record exactly as it came
SHA256SUMS      check with: sha256sum -c SHA256SUMS

The center's audit trail holds the SHA-256 of SHA256SUMS itself.
`)
	return text.String()
}

func (e Evidence) timeline() string {
	var text strings.Builder
	for _, entry := range e.Entries {
		words := calls.Narrate(entry.Event, e.Call)
		if words == "" {
			continue
		}
		who := entry.User
		if position := entry.Event.Subject().Position; position != 0 {
			who = "position " + position.String() + " " + who
		}
		if who != "" {
			words += " (" + strings.TrimSpace(who) + ")"
		}
		fmt.Fprintf(&text, "%s  %8.2f  %s\n", stamp(entry.At), entry.At.Sub(e.Call.StartedAt).Seconds(), oneLine(words))
	}
	return text.String()
}

func (e Evidence) transcript() string {
	if len(e.Call.TTY.Lines) == 0 {
		return "There was no text conversation.\n"
	}
	var text strings.Builder
	for _, line := range e.Call.TTY.Lines {
		// A message's further lines are indented, so that none can pass as another message, or as a remark of ours.
		said := strings.NewReplacer("\n", "\n    | ", "\u2028", "\n    | ", "\u2029", "\n    | ").Replace(calls.SpellOutLoss(line.Text))
		who := cmp.Or(line.Name, string(line.From))
		if line.From == calls.FromCaller && line.Name != "" {
			who = fmt.Sprintf("%s %q", line.From, line.Name)
		}
		fmt.Fprintf(&text, "%s  %s: %s\n", stamp(line.At), who, said)
		if line.Automatic {
			text.WriteString("    (automatic)\n")
		}
		if line.Mark != "" {
			fmt.Fprintf(&text, "    (%s)\n", oneLine(string(line.Mark)+" "+line.Fault))
		}
		for _, sent := range line.Attachments {
			fmt.Fprintf(&text, "    (attached %q, %s, %d bytes: %s)\n", sent.Name, sent.Type, sent.Size, e.fateOf(sent))
		}
	}
	return text.String()
}

func (e Evidence) fateOf(sent calls.Attachment) string {
	switch {
	case sent.ID == "":
		return "NOT KEPT, " + oneLine(sent.Fault)
	case e.Attachments[sent.ID] == nil:
		return "MISSING from this server; its SHA-256 was " + sent.ID
	}
	return attachment.FileName(sent)
}

func (e Evidence) notes() string {
	var text strings.Builder
	if e.Call.Type != "" {
		fmt.Fprintf(&text, "Type: %s\n", e.Call.Type.InWords())
	}
	if reported := e.Call.Reported; reported != nil {
		fmt.Fprintf(&text, "%s  %s set the caller's word: %s\n", stamp(reported.At), oneLine(reported.User), oneLine(reported.InWords()))
	}
	for _, note := range e.Call.Notes {
		fmt.Fprintf(&text, "%s  %s: %s\n", stamp(note.At), oneLine(note.User), oneLine(note.Text))
	}
	if text.Len() == 0 {
		return "Nothing was written on this call.\n"
	}
	return text.String()
}

func (e Evidence) ali() string {
	if e.Call.ALI.Raw == "" {
		return "No location record was received.\n"
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(e.Call.ALI.Raw) + "\n"
}
