package store

import (
	"bytes"
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Seal is an entry's hash. Kept somewhere else, it vouches for the unbroken entries up to that one.
type Seal struct {
	seq  int64
	hash []byte
}

func (s Seal) String() string { return fmt.Sprintf("%d:%x", s.seq, s.hash) }

// ParseSeal reads what String wrote.
func ParseSeal(text string) (Seal, error) {
	number, digits, _ := strings.Cut(text, ":")
	seq, badSeq := strconv.ParseInt(number, 10, 64)
	hash, badHash := hex.DecodeString(digits)
	if badSeq != nil || badHash != nil || seq < 1 || len(hash) != sha256.Size {
		return Seal{}, fmt.Errorf("%q is not a seal, which is an entry's number, a colon and 64 hexadecimal digits", text)
	}
	return Seal{seq, hash}, nil
}

// link is a journal row as it is stored and hashed.
type link struct {
	seq, openSeq, at        int64
	event, call, user, data string
}

// emptiedEvent holds a SIP leg's working state and keys, which are wiped once they are out of date.
const emptiedEvent = "line_kept"

func (l link) hash(previous []byte) []byte {
	if l.event == emptiedEvent {
		l.data = ""
	}
	var text []byte
	for _, number := range []int64{l.seq, l.openSeq, l.at} {
		text = binary.BigEndian.AppendUint64(text, uint64(number))
	}
	for _, field := range []string{string(previous), l.event, l.call, l.user, l.data} {
		text = append(binary.BigEndian.AppendUint64(text, uint64(len(field))), field...)
	}
	sum := sha256.Sum256(text)
	return sum[:]
}

func appendEntries(ctx context.Context, tx *sql.Tx, entries []calls.Entry) error {
	if len(entries) == 0 {
		return nil
	}
	seal, err := scanSeal(tx.QueryRowContext(ctx, sealQuery))
	if err != nil {
		return err
	}
	for _, entry := range entries {
		data, err := json.Marshal(entry.Event)
		if err != nil {
			return err
		}
		l := link{entry.Seq, entry.OpenSeq, entry.At.UnixNano(), calls.EventName(entry.Event), string(entry.Event.Subject().Call), entry.User, string(data)}
		seal = Seal{l.seq, l.hash(seal.hash)}
		_, err = tx.ExecContext(ctx, `INSERT INTO journal (seq, open_seq, at, event, call, user, data, hash) VALUES (?, ?, ?, ?, nullif(?, ''), ?, ?, ?)`,
			l.seq, l.openSeq, l.at, l.event, l.call, l.user, l.data, seal.hash)
		if err != nil {
			return err
		}
	}
	_, err = tx.ExecContext(ctx, `REPLACE INTO journal_seal (id, seq, hash) VALUES (1, ?, ?)`, seal.seq, seal.hash)
	return err
}

const sealQuery = `SELECT seq, hash FROM journal_seal`

func scanSeal(row *sql.Row) (seal Seal, err error) {
	if err = row.Scan(&seal.seq, &seal.hash); errors.Is(err, sql.ErrNoRows) {
		return Seal{}, nil
	}
	return seal, err
}

// Seal is the newest entry's.
func (s *Store) Seal(ctx context.Context) (Seal, error) {
	return scanSeal(s.readers.QueryRowContext(ctx, sealQuery))
}

// Trail is a journal that has been verified.
type Trail struct {
	Entries int
	// Unbroken counts the entries since the last one that expired, and Since is the time of the first of them.
	Unbroken int
	Since    time.Time
	Seal     Seal
}

// Verify checks the journal's chain, and that it holds each of the given seals. The error names the first fault.
func (s *Store) Verify(ctx context.Context, seals ...Seal) (Trail, error) {
	// A read-only transaction sees one moment, and does not stand before the writer.
	tx, err := s.readers.BeginTx(ctx, &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return Trail{}, err
	}
	defer tx.Rollback() //nolint:errcheck // nothing was changed
	trail, err := walkChain(ctx, tx)
	if err != nil {
		return trail, err
	}
	end, err := scanSeal(tx.QueryRowContext(ctx, sealQuery))
	if err != nil {
		return trail, err
	}
	if end.String() != trail.Seal.String() {
		return trail, fmt.Errorf("the journal ends at entry %d, but was sealed at entry %d: its end has been changed", trail.Seal.seq, end.seq)
	}
	for _, seal := range seals {
		var hash []byte
		switch err := tx.QueryRowContext(ctx, `SELECT hash FROM journal WHERE seq = ?`, seal.seq).Scan(&hash); {
		case errors.Is(err, sql.ErrNoRows):
			return trail, fmt.Errorf("entry %d, which the seal names, has expired or been removed", seal.seq)
		case err != nil:
			return trail, err
		case !bytes.Equal(hash, seal.hash):
			return trail, fmt.Errorf("entry %d does not match the seal: the journal has been rewritten", seal.seq)
		}
	}
	return trail, nil
}

func walkChain(ctx context.Context, tx *sql.Tx) (trail Trail, err error) {
	rows, err := tx.QueryContext(ctx, `SELECT seq, open_seq, at, event, coalesce(call, ''), user, data, hash, expired_hash, kept_seq FROM journal ORDER BY seq`)
	if err != nil {
		return trail, err
	}
	defer rows.Close()
	for rows.Next() {
		var l link
		var hash, expiredHash []byte
		var keptSeq sql.NullInt64
		if err := rows.Scan(&l.seq, &l.openSeq, &l.at, &l.event, &l.call, &l.user, &l.data, &hash, &expiredHash, &keptSeq); err != nil {
			return trail, err
		}
		previous, follows := trail.Seal.hash, l.seq-1
		if expiredHash != nil {
			previous, follows, trail.Unbroken = expiredHash, keptSeq.Int64, 0
		}
		matches := bytes.Equal(hash, l.hash(previous))
		switch {
		// Numbers may be skipped when a disk fails for long, but then the hashes still agree.
		case follows != trail.Seal.seq && (!matches || expiredHash != nil):
			return trail, fmt.Errorf("entries are missing between %d and %d", trail.Seal.seq, l.seq)
		case !matches:
			return trail, fmt.Errorf("entry %d has been changed or moved", l.seq)
		case trail.Unbroken == 0:
			trail.Since = time.Unix(0, l.at)
		}
		trail.Entries++
		trail.Unbroken++
		trail.Seal = Seal{l.seq, hash}
	}
	return trail, rows.Err()
}
