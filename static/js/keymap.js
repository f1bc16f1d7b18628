// On the page of a person's keys, pressing a chord in a box writes its name there.

import { chordOf } from "./chord.js";
import { element } from "./dom.js";

element("keymap", HTMLFormElement).addEventListener("keydown", (event) => {
  const isChord = event.ctrlKey || event.altKey || /^F\d/.test(event.key);
  const isModifier = ["Control", "Alt", "Shift", "Meta", "AltGraph"].includes(event.key);
  if (!(event.target instanceof HTMLInputElement) || !isChord || isModifier) return;
  event.preventDefault();
  event.target.value = chordOf(event);
});
