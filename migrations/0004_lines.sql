-- +goose Up

-- A saved SIP leg is large and holds SRTP keys, so only the latest of each open one is kept whole.
CREATE INDEX journal_open_lines ON journal (data ->> 'name') WHERE event = 'line_kept' AND data != '{}';

-- +goose StatementBegin
CREATE TRIGGER empty_superseded_line AFTER INSERT ON journal WHEN new.event IN ('line_kept', 'line_closed')
BEGIN
    UPDATE journal SET data = '{}' WHERE seq IN (
        SELECT seq FROM journal INDEXED BY journal_open_lines
        WHERE event = 'line_kept' AND data != '{}' AND seq < new.seq AND data ->> 'name' = new.data ->> 'name');
END;
-- +goose StatementEnd
