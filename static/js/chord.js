/** @type {Record<string, string>} */
const KEY_NAMES = { Escape: "Esc", Minus: "-", Equal: "=" };

/**
 * Goes by the key's place, since Alt changes the character on some keyboards.
 * @param {KeyboardEvent} event
 * @returns {string} such as "Shift+F4"
 */
export function chordOf(event) {
  if (event.key === "?" && !event.altKey && !event.ctrlKey) return "?";
  const key = KEY_NAMES[event.code] ?? event.code.replace(/^(Key|Digit)/, "");
  return [event.ctrlKey && "Ctrl", event.metaKey && "Meta", event.altKey && "Alt", event.shiftKey && "Shift", key]
    .filter(Boolean)
    .join("+");
}
