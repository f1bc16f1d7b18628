package settings

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Keymap holds, by the name of what they do, the keys that one person has changed.
type Keymap map[string]string

// SaveKeymap replaces a person's keys. With none they have the standard ones.
func (s *Settings) SaveKeymap(ctx context.Context, user string, keymap Keymap) error {
	return s.Keymaps.Change(ctx, func(old map[string]Keymap, _ int64) (map[string]Keymap, error) {
		all := map[string]Keymap{}
		maps.Copy(all, old)
		if all[user] = keymap; len(keymap) == 0 {
			delete(all, user)
		}
		return all, nil
	})
}

var (
	chordForm = regexp.MustCompile(`^(CTRL\+)?(ALT\+)?(SHIFT\+)?(F[1-9]|F1[0-9]|F2[0-4]|[A-Z0-9=-]|SPACE|ESC|\?)$`)
	chordCase = strings.NewReplacer("CTRL", "Ctrl", "ALT", "Alt", "SHIFT", "Shift", "SPACE", "Space", "ESC", "Esc")

	editingChords = strings.Fields("Ctrl+A Ctrl+C Ctrl+V Ctrl+X Ctrl+Y Ctrl+Z Ctrl+Shift+V Ctrl+Shift+Z Ctrl+Shift+U")
	// A page is never given some of these. The rest reload, zoom or leave it, which a person must still be able to do.
	browserChords = strings.Fields(`F5 F11 F12 Shift+F5 Shift+F10 Shift+Esc Ctrl+F4 Ctrl+F5 Ctrl+Shift+F4 Ctrl+Shift+F5
		Alt+F4 Alt+D Alt+E Alt+F Alt+Space Alt+Esc Ctrl+Esc Ctrl+Shift+Esc Ctrl+N Ctrl+Q Ctrl+R Ctrl+T Ctrl+W Ctrl+0 Ctrl+- Ctrl+=
		Ctrl+1 Ctrl+2 Ctrl+3 Ctrl+4 Ctrl+5 Ctrl+6 Ctrl+7 Ctrl+8 Ctrl+9 Ctrl+Shift+= Ctrl+Shift+-
		Ctrl+Shift+C Ctrl+Shift+I Ctrl+Shift+J Ctrl+Shift+N Ctrl+Shift+P Ctrl+Shift+Q Ctrl+Shift+R Ctrl+Shift+T Ctrl+Shift+W`)
)

// CleanChord spells a chord as the console does. It refuses one that would not
// work, or that would be in the way of typing to a caller.
func CleanChord(typed string) (string, error) {
	parts := chordForm.FindStringSubmatch(strings.ToUpper(strings.ReplaceAll(typed, " ", "")))
	if parts == nil {
		return "", Invalid("%.30q is not a key that can be used. Use an F key, or Ctrl or Alt with a letter or a digit.", typed)
	}
	chord, ctrl, alt, key := chordCase.Replace(parts[0]), parts[1] != "", parts[2] != "", parts[4]
	switch function := len(key) > 1 && key[0] == 'F'; {
	case slices.Contains(browserChords, chord):
		return "", Invalid("%s belongs to the browser.", chord)
	case slices.Contains(editingChords, chord):
		return "", Invalid("%s is needed for editing text.", chord)
	case ctrl && alt:
		return "", Invalid("%s cannot be used, since Ctrl with Alt types a character on many keyboards.", chord)
	case chord == "Esc" || chord == "?":
		return chord, nil
	case key == "?", !ctrl && !alt && !function:
		return "", Invalid("%s is needed for typing to callers.", chord)
	}
	return chord, nil
}
