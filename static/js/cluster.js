// Keeps the page of servers current.

import { element } from "./dom.js";
import { showPanels } from "./panels.js";

const PERIOD_MS = 1000;

async function refresh() {
  const state = await fetch("/admin/cluster/state", { redirect: "error", signal: AbortSignal.timeout(4 * PERIOD_MS) })
    .then((reply) => (reply.ok ? reply.text() : ""))
    .catch(() => "");
  if (state) showPanels([state]);
  element("stale", HTMLElement).hidden = Boolean(state);
  setTimeout(refresh, PERIOD_MS);
}

setTimeout(refresh, PERIOD_MS);
