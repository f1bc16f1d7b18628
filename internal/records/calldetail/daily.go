package calldetail

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/store"
)

// tailLength is how much of a file is searched for a record that was written
// just before a crash. A power cut can set the cursor back by a second's records.
const tailLength = 256 << 10

// batchLength keeps all that is written at once well within the tail.
const batchLength = tailLength / 8

// Daily writes each call's record, exactly once, to the file for the day that it ended on.
type Daily struct {
	Store   *store.Store
	Folder  string
	Zone    *time.Location
	Trouble Trouble
}

// formatted is a call with the text of its record.
type formatted struct {
	*due
	text string
}

// Run writes until ctx ends.
func (d Daily) Run(ctx context.Context) {
	trouble := d.Trouble.changes()
	for {
		err := d.follow(ctx, trouble)
		if ctx.Err() != nil {
			return
		}
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			err = failure.Err // so that the alarm stays the same from one file to the next
		}
		trouble("Call detail cannot be written to its file, and is waiting: " + err.Error())
		clock.Sleep(ctx, retryPeriod)
	}
}

func (d Daily) follow(ctx context.Context, trouble Trouble) error {
	waiting, err := openSpool(ctx, d.Store, "call detail file", 0)
	for err == nil {
		var batch []formatted
		if batch, err = d.nextBatch(ctx, waiting); err == nil && len(batch) > 0 {
			if err = d.write(batch); err == nil {
				err = waiting.done(ctx, batch[len(batch)-1].due)
			}
		} else if err == nil {
			trouble("")
			clock.Sleep(ctx, pollPeriod)
		}
	}
	return err
}

// nextBatch gathers calls for one file, so that a surge does not wait for the disk after each.
func (d Daily) nextBatch(ctx context.Context, waiting *spool) (batch []formatted, err error) {
	for size := 0; size < batchLength; {
		call, err := waiting.next(ctx)
		if call == nil || len(batch) > 0 && d.path(call) != d.path(batch[0].due) {
			return batch, err
		}
		text := Record(call.Call, d.Zone)
		batch, size, waiting.after = append(batch, formatted{call, text}), size+len(text), call.ending.Seq
	}
	return batch, nil
}

func (d Daily) path(call *due) string {
	return filepath.Join(d.Folder, call.Since.In(d.Zone).Format(time.DateOnly)+".txt")
}

// write adds each record unless the file has it, and first takes off any record that was cut short.
func (d Daily) write(batch []formatted) (err error) {
	if err := os.MkdirAll(d.Folder, 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(d.path(batch[0].due), os.O_CREATE|os.O_RDWR, 0o600)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	tail := make([]byte, min(size, tailLength))
	if _, err := file.ReadAt(tail, size-int64(len(tail))); err != nil {
		return err
	}
	var missing []byte
	for _, call := range batch {
		if !bytes.Contains(tail, []byte("\n"+closing(call.ID))) && !bytes.Contains(missing, []byte("\n"+closing(call.ID))) {
			missing = append(missing, call.text...)
		}
	}
	if len(missing) > 0 {
		size -= int64(tornLength(tail))
		if err := file.Truncate(size); err != nil {
			return err
		}
		if _, err := file.WriteAt(missing, size); err != nil {
			return err
		}
	}
	return file.Sync()
}

// tornLength is how much of a file's end is a record cut short, or the zeros that a power cut leaves.
// A whole record ends in the only empty line that it has.
func tornLength(tail []byte) int {
	rest := tail
	if end := bytes.LastIndex(tail, []byte("\n\n")); end >= 0 {
		rest = tail[end+2:]
	}
	if written := bytes.TrimRight(rest, "\x00"); bytes.HasPrefix(written, []byte(opening)) || bytes.HasPrefix([]byte(opening), written) {
		return len(rest)
	}
	return 0
}
