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
  let held = false;

  /** @param {RequestInit} [request] */
  async function update(request) {
    try {
      const hold = await ask(callPath(call, "legal-hold"), request);
      held = Boolean(hold);
      setText(state, held ? `Under legal hold by ${hold.user} since ${hold.at.slice(0, 10)}: ${hold.reason}` : "No legal hold.");
      state.className = held ? "alert warn" : "";
      setText(button, held ? "Lift the hold" : "Place a legal hold");
      button.hidden = false;
      if (held && document.activeElement === reason) button.focus();
      reason.disabled = held;
      all("label", form)[0].hidden = held;
    } catch (fault) {
      setText(state, inWords(fault));
      state.className = "alert bad";
    }
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!held) update({ method: "PUT", body: JSON.stringify({ reason: reason.value }) });
    else if (confirm("Lift the hold? Whatever is past its time will be removed within the hour.")) update({ method: "DELETE" });
  });
  update();
}

all("#legal-hold").forEach(workLegalHold);
