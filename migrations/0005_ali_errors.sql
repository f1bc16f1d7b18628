-- +goose Up

-- ALI error reports are journal entries. This finds them among the millions of others.
CREATE INDEX journal_ali_errors ON journal (seq) WHERE event = 'ali_error_reported';
