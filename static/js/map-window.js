// The map in a window of its own, which follows its position. It is no console, and sends nothing.

import { chordOf } from "./chord.js";
import { all, element, setText } from "./dom.js";
import { showSceneSoon } from "./map-calls.js";
import { showPanels } from "./panels.js";
import { Wire } from "./wire.js";

const SIGN_IN_CHECK_MS = 2000;

const root = element("live", HTMLElement);

/** The sign-in page is never shown here: signing in would make this window the console. */
async function awaitSignIn() {
  const reply = await fetch("/api/v1/session").catch(() => undefined);
  const session = reply?.ok && (await reply.json().catch(() => undefined));
  if (session?.position) location.reload();
  else setTimeout(awaitSignIn, SIGN_IN_CHECK_MS);
}

new Wire(
  root.dataset.socket ?? "",
  ({ version, panels }) => {
    if (version && version !== root.dataset.version) location.reload();
    if (!panels) return;
    showPanels(panels);
    showSceneSoon();
  },
  (state) => {
    const banner = element("trouble", HTMLElement);
    const words = {
      lost: "DISCONNECTED: this map is out of date, and may show an earlier call. Reconnecting…",
      "signed-out": "SIGNED OUT: this map follows no position. It comes back when someone signs in at the console.",
    };
    setText(banner, state === "connected" ? "" : words[state === "lost" ? state : "signed-out"]);
    banner.hidden = state === "connected";
    root.classList.toggle("stale", state !== "connected");
    root.dataset.state = state;
    if (state === "signed-out") setTimeout(awaitSignIn, SIGN_IN_CHECK_MS);
  },
);

addEventListener("keydown", (event) => {
  const button = all("[data-key]").find(({ dataset }) => dataset.key === chordOf(event));
  if (button) event.preventDefault();
  button?.click();
});
// The console's light or dark is stored, and so reaches this window too.
addEventListener("storage", ({ key, newValue }) => {
  if (key === "theme" && newValue) document.documentElement.dataset.theme = newValue;
});
