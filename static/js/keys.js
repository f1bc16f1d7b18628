// A key presses the button that it is printed on.

import { all } from "./dom.js";

/** @type {Record<string, string>} */
const KEY_NAMES = { Escape: "Esc", Minus: "-", Equal: "=" };

/**
 * Goes by the key's place, since Alt changes the character on some keyboards.
 * @param {KeyboardEvent} event
 * @returns {string} such as "Shift+F4"
 */
export function chordOf(event) {
  if (event.key === "?" && !event.altKey) return "?";
  const key = KEY_NAMES[event.code] ?? event.code.replace(/^(Key|Digit)/, "");
  return [event.ctrlKey && "Ctrl", event.metaKey && "Meta", event.altKey && "Alt", event.shiftKey && "Shift", key]
    .filter(Boolean)
    .join("+");
}

/** @param {KeyboardEvent} event */
export function pressButton(event) {
  const chord = chordOf(event);
  const button = all("[data-key]").find(({ dataset }) => chord && dataset.key === chord);
  if (!button || event.getModifierState("AltGraph") || (chord === "?" && event.target instanceof HTMLInputElement)) return;
  if (chord === "Esc" && document.querySelector(":popover-open")) return;
  // Even a disabled button swallows its key, or F1 would open the browser's help over the console.
  event.preventDefault();
  if (!event.repeat) button.click();
}
