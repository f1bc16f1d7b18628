-- +goose Up

-- Ended calls, as the journal left them.
CREATE TABLE calls (
    id         TEXT PRIMARY KEY,
    started_at INTEGER NOT NULL,
    data       TEXT NOT NULL
) STRICT;
CREATE INDEX calls_by_start ON calls (started_at);

-- One row for each ended call. Its key is the call's start, moved on by a
-- nanosecond at a time if that is taken, so that order by key is order by time.
CREATE TABLE call_index (
    key       INTEGER PRIMARY KEY,
    id        TEXT NOT NULL,
    terms_sum INTEGER NOT NULL, -- a hash of its row in call_terms
    fact      BLOB NOT NULL     -- what reports count
) STRICT;

-- The words that a call is found by. The rowid is its key.
CREATE VIRTUAL TABLE call_terms USING fts5(terms, content='', contentless_delete=1, detail=none, tokenize='ascii');

-- The facts of each hour since 1970 that has calls, end to end. NULL until packed, and again after any change.
CREATE TABLE call_hours (
    hour  INTEGER PRIMARY KEY,
    facts BLOB
) STRICT;
CREATE INDEX call_hours_unpacked ON call_hours (hour) WHERE facts IS NULL;

-- +goose StatementBegin
CREATE TRIGGER call_deleted AFTER DELETE ON calls BEGIN
    DELETE FROM call_index WHERE key BETWEEN old.started_at AND old.started_at + 999999 AND id = old.id;
END;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE TRIGGER call_index_deleted AFTER DELETE ON call_index BEGIN
    DELETE FROM call_terms WHERE rowid = old.key;
    UPDATE call_hours SET facts = NULL WHERE hour = old.key / 3600000000000 AND facts IS NOT NULL;
END;
-- +goose StatementEnd

-- How far the daily file, each printer and each scheduled report have come.
CREATE TABLE cursors (
    name  TEXT PRIMARY KEY,
    place INTEGER NOT NULL
) STRICT;

-- A call may be held while it is live, before it has a row in calls.
CREATE TABLE legal_holds (
    call   TEXT PRIMARY KEY,
    user   TEXT NOT NULL,
    reason TEXT NOT NULL,
    at     INTEGER NOT NULL
) STRICT;
