-- +goose Up

-- The audit and maintenance logs pick a few kinds of event from among millions. Housekeeping is in neither.
CREATE INDEX journal_by_event ON journal (event) WHERE event NOT IN ('line_kept', 'line_closed', 'filed');
