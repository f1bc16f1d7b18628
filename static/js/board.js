// Keeps the board, the wall and the alarms page current. None of them is a console, and none makes a sound.

import { chordOf } from "./chord.js";
import { setClock, showTime } from "./clock.js";
import { all, element, setText } from "./dom.js";
import { showPanels } from "./panels.js";
import { Wire } from "./wire.js";

const REFUSAL_SHOWN_MS = 8000;

const root = element("live", HTMLElement);
const cues = element("cues", HTMLElement).dataset;
let refusalTimer = 0;

const wire = new Wire(root.dataset.socket ?? "", receive, (state) => {
  const stale = state !== "connected";
  const banner = element("trouble", HTMLElement);
  const remedy = state === "signed-out" ? "Sign in again." : "Reconnecting…";
  setText(banner, stale ? `DISCONNECTED: this screen is out of date. ${remedy}` : "");
  banner.hidden = !stale;
  root.classList.toggle("stale", stale);
  root.dataset.state = state;
  if (state === "signed-out") location.assign("/sign-in");
});

/** @param {import("./wire.js").Message} message */
function receive({ now, version, panels, refused }) {
  setClock(now);
  if (version && version !== root.dataset.version) location.reload();
  if (panels) showPanels(panels);
  if (refused) showRefusal(refused);
  tick();
}

function tick() {
  showTime(Number(cues.zone));
}

/** @param {string} text */
function showRefusal(text) {
  clearTimeout(refusalTimer);
  setText(element("refusal", HTMLElement), text);
  if (text) refusalTimer = setTimeout(showRefusal, REFUSAL_SHOWN_MS, "");
}

root.addEventListener("click", ({ target }) => {
  const button = target instanceof Element && target.closest("button");
  if (!button) return;
  if (button.id === "full-screen") document.documentElement.requestFullscreen();
  if (!button.dataset.order) return;
  const order = JSON.parse(button.dataset.order);
  showRefusal(wire.send(order) ? "" : "Not done: this screen is disconnected.");
  // The button is about to be disabled, so the focus goes to the line that says who can hear you.
  if (order.do === "barge") element("ear", HTMLElement).focus({ preventScroll: true });
});

addEventListener("keydown", (event) => {
  const button = all("[data-key]").find(({ dataset }) => dataset.key === chordOf(event));
  if (button) event.preventDefault();
  button?.click();
});
setInterval(tick, 250);
tick();
