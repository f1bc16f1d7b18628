// A key presses the button that it is printed on.

import { chordOf } from "./chord.js";
import { all, isField, setText } from "./dom.js";
import { catchTyping, goHome } from "./focus.js";

/** @type {Record<string, string>} */
const STANDARD = Object.fromEntries(all("#key-list [data-does]").map((key) => [key.dataset.does, key.textContent]));

let chords = STANDARD;

/**
 * Prints this person's own keys over the standard ones, which are what the server draws.
 * @param {Record<string, string> | null} own
 */
export function printKeys(own) {
  if (!own && chords === STANDARD) return;
  // A key that is new to the console gives way to one that this person had chosen already.
  const unclaimed = Object.entries(STANDARD).map(([name, chord]) => [name, Object.values(own ?? {}).includes(chord) ? "" : chord]);
  chords = own ? { ...Object.fromEntries(unclaimed), ...own } : STANDARD;
  for (const key of all("kbd[data-does]")) {
    const chord = chords[key.dataset.does ?? ""];
    setText(key, chord);
    key.closest("button")?.setAttribute("data-key", chord);
  }
}

/** @param {KeyboardEvent} event */
export function obeyKey(event) {
  if (event.isComposing) return;
  if (event.getModifierState("AltGraph")) return catchTyping(event);
  const inField = isField(event.target);
  const plain = !inField && !event.altKey && !event.ctrlKey && !event.metaKey;
  if (plain && (pick(event) || step(event))) return event.preventDefault();

  const chord = chordOf(event);
  const isTyping = chord === "?" && (inField || document.querySelector("[data-layout=text] :is(#typing, #message):enabled"));
  if (!Object.values(chords).includes(chord) || isTyping) return catchTyping(event);
  if (chord === "Esc" && document.querySelector(":popover-open")) return;
  if (chord === "Esc" && event.target instanceof Element && event.target.matches("#reach, #note, #speed-dials *")) return goHome();
  // A key is swallowed even with no button to press, or F1 would open the browser's help over the console.
  event.preventDefault();
  if (!event.repeat)
    all("[data-key]")
      .find(({ dataset }) => dataset.key === chord)
      ?.click();
}

/**
 * Presses a line of the open menu, or a key of the open keypad.
 * @param {KeyboardEvent} event
 */
function pick({ key, repeat }) {
  const button = all(":popover-open :is([data-pick], [data-digit])").find(({ dataset }) => (dataset.pick ?? dataset.digit) === key);
  if (!repeat) button?.click();
  return Boolean(button);
}

/**
 * Moves the focus through a list or a menu.
 * @param {KeyboardEvent} event
 */
function step({ key, target }) {
  const by = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[key];
  const list = target instanceof HTMLElement && target.closest(".menu, .list");
  if (!by || !list) return false;
  const stops = all("a, button:enabled", list).filter((stop) => stop.checkVisibility());
  const from = stops.includes(target) ? stops.indexOf(target) : Math.min(0, -by);
  stops.at((from + by) % stops.length)?.focus();
  return stops.length > 0;
}
