// Decides where typing goes: to the caller on a text call, and otherwise into a note. It never presses a button.

import { all, element, isField } from "./dom.js";

const root = element("console", HTMLElement);
const typing = element("typing", HTMLInputElement);
const message = element("message", HTMLInputElement);
const note = element("note", HTMLInputElement);

/** The box that has the keys while no other has been chosen. */
function home() {
  const toCaller = root.dataset.sends === "messages" ? message : typing;
  const box = root.dataset.layout === "text" ? toCaller : note;
  return box.disabled ? undefined : box;
}

function typesToCaller() {
  return home() === typing || home() === message;
}

/** The note's box gets the focus only from typing, so that until then the arrow keys and "?" work. */
export function goHome() {
  if (typesToCaller()) home()?.focus();
  else if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
}

/** Takes the focus off a button, and out of an empty note, but leaves someone who is writing alone. */
export function comeHome() {
  const at = document.activeElement;
  if (at?.closest(":popover-open") || (isField(at) && at !== typing && at !== message && (at !== note || note.value))) return;
  goHome();
}

/**
 * Moves the focus before the key lands, so that the key is typed there.
 * @param {KeyboardEvent} event
 */
export function catchTyping(event) {
  const { key, target } = event;
  const chord = (event.ctrlKey || event.altKey || event.metaKey) && !event.getModifierState("AltGraph");
  if (chord || isField(target) || !(target instanceof HTMLElement)) return;
  // Only Tab and the arrow keys put the focus on a button, so these two were meant for it.
  if ((key === " " || key === "Enter") && target.closest("button, a, input, select")) return;
  if (target.closest("#map") && "+-=".includes(key) && !typesToCaller()) return;
  if ([...key].length > 1 && !["Backspace", "Dead", "Process"].includes(key)) return;
  // The digits of what is being typed must not pick a menu's line or sound on the keypad.
  for (const sheet of all(".menu:popover-open, #keypad:popover-open")) sheet.hidePopover();
  target.blur();
  // Someone who has gone down to a search's matches and types on is still searching.
  (target.closest("#place, #speed-dial")?.querySelector("input") ?? home())?.focus();
}

// A clicked button takes no focus, or the space bar would press it again.
root.addEventListener("mousedown", (event) => {
  if (event.target instanceof Element && event.target.closest("button")) event.preventDefault();
});
