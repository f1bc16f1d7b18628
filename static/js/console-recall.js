// Instant recall. It plays only while its sheet is open, and taking a call closes the sheet.

import { all, element, setText } from "./dom.js";
import { Player } from "./player.js";

const root = element("console", HTMLElement);
const sheet = element("recall-sheet", HTMLElement);
const player = new Player(element("player", HTMLElement));

const rows = () => all("#recall-list [data-recall]");

/** @param {string | undefined} call */
function play(call) {
  if (!call) return;
  if (!sheet.matches(":popover-open")) sheet.showPopover();
  player.recall(call);
  markPlaying();
}

/** @param {number} level */
export function setRecallLevel(level) {
  player.setLevel(level);
}

function markPlaying() {
  for (const row of rows()) {
    const playing = row.dataset.recall === player.call;
    row.ariaCurrent = String(playing);
    if (playing) setText(element("recall-title", HTMLElement), `${all("b", row)[0].textContent} · only you hear it`);
  }
}

root.addEventListener("click", ({ target }) => {
  const button = target instanceof Element && target.closest("button");
  if (!button) return;
  if (button.id !== "recall-older") return play(button.dataset.recall);
  // With nothing playing, the call before is the one before that which Recall would play.
  const calls = rows().map(({ dataset }) => dataset.recall);
  play(calls[(calls.indexOf(player.call || all("#recall button")[0].dataset.recall) + 1) % calls.length]);
});

root.addEventListener("panels-shown", () => player.call && markPlaying());

sheet.addEventListener("beforetoggle", ({ newState }) => newState === "closed" && player.stop());
