-- +goose Up

-- Alarms are rare, so without this their history would read the whole journal.
CREATE INDEX journal_alarms ON journal (seq) WHERE event IN ('alarm_raised', 'alarm_cleared', 'started');
