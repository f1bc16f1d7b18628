-- +goose Up

-- Each entry's hash covers the entry and the hash before it.
ALTER TABLE journal ADD COLUMN hash BLOB;
-- An entry that follows expired ones has the hash of the last of them, and the seq of the entry that was kept before them.
ALTER TABLE journal ADD COLUMN expired_hash BLOB;
ALTER TABLE journal ADD COLUMN kept_seq INTEGER;

-- The end of the chain, so that entries cannot quietly go from there.
CREATE TABLE journal_seal (
    id   INTEGER PRIMARY KEY CHECK (id = 1),
    seq  INTEGER NOT NULL,
    hash BLOB NOT NULL
) STRICT;

-- A call may be held while it is live, before it has a row in calls.
CREATE TABLE legal_holds (
    call   TEXT PRIMARY KEY,
    user   TEXT NOT NULL,
    reason TEXT NOT NULL,
    at     INTEGER NOT NULL
) STRICT;
