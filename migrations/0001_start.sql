-- +goose Up

-- Times are Unix nanoseconds.
CREATE TABLE journal (
    seq      INTEGER PRIMARY KEY,
    open_seq INTEGER NOT NULL,
    at       INTEGER NOT NULL,
    event    TEXT NOT NULL,
    call     TEXT,
    user     TEXT NOT NULL,
    data     TEXT NOT NULL
) STRICT;
CREATE INDEX journal_by_call ON journal (call) WHERE call IS NOT NULL;
CREATE INDEX journal_by_open_seq ON journal (open_seq);

-- The floor after entry seq, so that a start replays only what came later.
CREATE TABLE checkpoint (
    id    INTEGER PRIMARY KEY CHECK (id = 1),
    seq   INTEGER NOT NULL,
    floor TEXT NOT NULL
) STRICT;

-- Ended calls, as the journal left them.
CREATE TABLE calls (
    id         TEXT PRIMARY KEY,
    started_at INTEGER NOT NULL,
    data       TEXT NOT NULL
) STRICT;
CREATE INDEX calls_by_start ON calls (started_at);

CREATE TABLE users (
    name          TEXT PRIMARY KEY COLLATE NOCASE,
    role          TEXT NOT NULL CHECK (role IN ('calltaker', 'supervisor', 'admin')),
    password_hash TEXT NOT NULL,
    disabled      INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE TABLE sessions (
    token_hash TEXT PRIMARY KEY,
    user       TEXT NOT NULL REFERENCES users (name) ON DELETE CASCADE,
    position   INTEGER NOT NULL,
    created_at INTEGER NOT NULL
) STRICT;

-- What admins edit in the browser: one JSON document for each name.
CREATE TABLE settings (
    name    TEXT PRIMARY KEY,
    version INTEGER NOT NULL,
    value   TEXT NOT NULL
) STRICT;
