// The player and the legal hold on a call's page.

import { ask, callPath, inWords } from "./call-api.js";
import { all, element, setText } from "./dom.js";
import { Player } from "./player.js";

const call = element("recording", HTMLElement).dataset.call ?? "";

for (const root of all("#player")) new Player(root).load(call);

/** @param {HTMLElement} form */
function workLegalHold(form) {
  const state = element("legal-hold-state", HTMLElement);
  const reason = element("legal-hold-reason", HTMLInputElement);
  const button = element("legal-hold-switch", HTMLButtonElement);
  const keep = element("legal-hold-keep", HTMLButtonElement);
  let held = false;

  /**
   * @param {string} text
   * @param {string} tone
   */
  function say(text, tone) {
    setText(state, text);
    state.className = tone && `alert ${tone}`;
  }

  /** @param {RequestInit} [request] */
  async function update(request) {
    try {
      const hold = await ask(callPath(call, "legal-hold"), request);
      held = Boolean(hold);
      if (held) say(`Under legal hold by ${hold.user} since ${hold.at.slice(0, 10)}: ${hold.reason}`, "warn");
      else say("No legal hold.", "");
      setText(button, held ? "Lift the hold" : "Place a legal hold");
      button.hidden = false;
      if (form.contains(document.activeElement)) state.focus();
      keep.hidden = true;
      reason.value = "";
      reason.disabled = held;
      all("label", form)[0].hidden = held;
    } catch (fault) {
      say(inWords(fault), "bad");
    }
  }

  /** The question takes the focus, so that a second Enter lifts nothing. */
  function askToLift() {
    say("Lift the hold? Whatever is past its time will be removed within the hour.", "bad");
    setText(button, "Yes, lift it");
    keep.hidden = false;
    state.focus();
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!held) update({ method: "PUT", body: JSON.stringify({ reason: reason.value }) });
    else if (keep.hidden) askToLift();
    else update({ method: "DELETE" });
  });
  // The second click of a double click is not an answer.
  button.addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
  keep.addEventListener("click", () => update());
  update();
}

all("#legal-hold").forEach(workLegalHold);
