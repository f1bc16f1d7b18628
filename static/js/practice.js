// In the demo, has the invented town call this console.

import { element } from "./dom.js";
import { showPanels } from "./panels.js";
import { refuse } from "./remark.js";

const sheet = element("practice", HTMLElement);

/**
 * @param {string} path
 * @param {RequestInit} [request]
 */
async function askTown(path, request) {
  const reply = await fetch(path, request);
  const text = await reply.text();
  if (!reply.ok) throw new Error(text);
  return text;
}

/** @param {Error} fault */
const complain = (fault) => refuse(`The town did not call: ${fault.message}`);

sheet.addEventListener("click", ({ target }) => {
  const button = target instanceof Element && target.closest("[data-what]");
  if (!(button instanceof HTMLElement)) return;
  sheet.hidePopover();
  askTown("/training", { method: "POST", body: JSON.stringify({ do: "call", what: button.dataset.what }) }).catch(complain);
});

askTown("/training/calls").then((html) => showPanels([html]), complain);
