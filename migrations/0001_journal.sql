-- +goose Up

-- In every table, times are Unix nanoseconds.
CREATE TABLE journal (
    seq      INTEGER PRIMARY KEY,
    open_seq INTEGER NOT NULL,
    at       INTEGER NOT NULL,
    event    TEXT NOT NULL,
    call     TEXT,
    user     TEXT NOT NULL,
    data     TEXT NOT NULL,
    hash     BLOB, -- it covers the entry and the hash before it
    -- An entry that follows expired ones has the hash of the last of them, and the seq of the entry that was kept before them.
    expired_hash BLOB,
    kept_seq     INTEGER
) STRICT;
CREATE INDEX journal_by_call ON journal (call) WHERE call IS NOT NULL;
CREATE INDEX journal_by_open_seq ON journal (open_seq);

-- The logs pick a few kinds of event from among millions. Housekeeping is in none of them.
CREATE INDEX journal_by_event ON journal (event) WHERE event NOT IN ('line_kept', 'line_closed', 'filed');

-- A saved SIP leg is large and holds SRTP keys, so only the latest of each open one is kept whole.
CREATE INDEX journal_open_lines ON journal (data ->> 'name') WHERE event = 'line_kept' AND data != '{}';

-- +goose StatementBegin
CREATE TRIGGER empty_superseded_line AFTER INSERT ON journal WHEN new.event IN ('line_kept', 'line_closed')
BEGIN
    UPDATE journal SET data = '{}' WHERE seq = (
        SELECT seq FROM journal INDEXED BY journal_open_lines
        WHERE event = 'line_kept' AND data != '{}' AND seq < new.seq AND data ->> 'name' = new.data ->> 'name');
END;
-- +goose StatementEnd

-- The end of the chain, so that entries cannot quietly go from there.
CREATE TABLE journal_seal (
    id   INTEGER PRIMARY KEY CHECK (id = 1),
    seq  INTEGER NOT NULL,
    hash BLOB NOT NULL
) STRICT;

-- The floor after entry seq, so that a start replays only what came later.
CREATE TABLE checkpoint (
    id    INTEGER PRIMARY KEY CHECK (id = 1),
    seq   INTEGER NOT NULL,
    floor TEXT NOT NULL
) STRICT;
