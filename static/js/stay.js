// Keeps a slip of the hand from taking the console away in mid-call.

import { chordOf } from "./chord.js";

const RELOADS = ["F5", "Shift+F5", "Ctrl+F5", "Ctrl+R", "Ctrl+Shift+R", "Meta+R"];

/**
 * @param {() => boolean} onCall
 * @param {(words: string) => void} refuse
 */
export function stayOnCalls(onCall, refuse) {
  addEventListener("beforeunload", (event) => onCall() && event.preventDefault());
  addEventListener("keydown", (event) => {
    if (!onCall() || !RELOADS.includes(chordOf(event))) return;
    event.preventDefault();
    refuse("The page does not reload by key while you are on a call.");
  });

  // Back lands on this same page. A browser honors such an entry only if it follows a key or a click.
  const guardBack = () => history.state === "guard" || history.pushState("guard", "");
  for (const gesture of ["keyup", "click"]) addEventListener(gesture, guardBack);
  addEventListener("popstate", () => {
    if (history.state === "guard") return;
    if (!onCall()) return history.back();
    history.forward();
    refuse("Back does nothing while you are on a call.");
  });
}
