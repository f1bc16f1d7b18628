-- +goose Up

-- These stay empty on a server that runs alone.

-- Where this copy of the database stands in the cluster's log.
CREATE TABLE replica (
    id        INTEGER PRIMARY KEY CHECK (id = 1),
    applied   INTEGER NOT NULL, -- the index of the last record in it
    reign     INTEGER NOT NULL, -- the index of the record that made a server active
    active    TEXT NOT NULL,    -- that server
    epoch     TEXT NOT NULL,    -- changes whenever the outbox is taken back
    capturing INTEGER NOT NULL, -- 0 only within a transaction that follows the log
    writable  INTEGER NOT NULL  -- whether settings and accounts may change
) STRICT;

-- Rows changed here that the cluster has yet to agree on, as JSON from before and after.
CREATE TABLE outbox (
    id   INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    was  TEXT,
    now  TEXT
) STRICT;

-- Records that were made here and taken back, until the active server has merged them.
CREATE TABLE strays (
    id   INTEGER PRIMARY KEY,
    data TEXT NOT NULL
) STRICT;

CREATE INDEX journal_merged ON journal (data ->> 'stray') WHERE event = 'merged';
