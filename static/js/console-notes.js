// The box for notes, and copying the caller's address.

import { element } from "./dom.js";
import { goHome } from "./focus.js";
import { entrust } from "./orders.js";
import { refuse, tell } from "./remark.js";

const root = element("console", HTMLElement);
const cues = element("cues", HTMLElement).dataset;
const box = element("note", HTMLInputElement);
const list = element("note-list", HTMLElement);
/** The call that what is in the box is about. */
let call = cues.shown;
let listed = 0;

/** @returns {boolean} false if the note could not be sent, and is still in the box */
export function fileNote() {
  const [about, text] = [call, box.value];
  /** @param {string} why */
  const giveBack = (why) => {
    if (about !== call || box.disabled) return refuse(`This note on the last call was not saved: ${text} (${why})`);
    box.value = `${text} ${box.value}`.trimEnd();
    refuse(`Your note is back in its box. ${why}`);
  };
  if (text.trim() && !entrust({ do: "note", call, text }, giveBack)) return false;
  box.value = "";
  return true;
}

function follow() {
  // A note begun about one caller is filed with that call: it is neither lost nor carried to the next.
  if (cues.shown !== call) {
    if (!fileNote()) refuse(`This note on the last call was not saved: ${box.value}`);
    box.value = "";
    call = cues.shown;
    listed = 0;
  }
  box.disabled = element("note-key", HTMLButtonElement).disabled;
  if (list.childElementCount > listed) list.scrollTop = list.scrollHeight;
  listed = list.childElementCount;
}

element("note-form", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  if (fileNote()) goHome();
});
root.addEventListener("panels-shown", follow);
follow();

const COPIED = "Copied the address, number and coordinates";
const toCopy = () => element("copy", HTMLElement).dataset.copy ?? "";

addEventListener("copy", (event) => {
  const at = document.activeElement;
  const selected = at instanceof HTMLInputElement ? at.selectionStart !== at.selectionEnd : String(getSelection());
  if (selected || !toCopy()) return;
  event.preventDefault();
  event.clipboardData?.setData("text/plain", toCopy());
  tell(COPIED);
});

root.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element && target.closest("#copy"))) return;
  navigator.clipboard.writeText(toCopy()).then(
    () => tell(COPIED),
    () => refuse("The browser would not copy. Press Ctrl+C."),
  );
});
