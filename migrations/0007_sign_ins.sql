-- +goose Up

-- A sign-in ends when it has long been unused, or when its account is no longer as it was.
ALTER TABLE sessions ADD COLUMN used_at INTEGER NOT NULL DEFAULT 0;
ALTER TABLE sessions ADD COLUMN account TEXT NOT NULL DEFAULT '';
UPDATE sessions SET used_at = unixepoch() * 1000000000;
