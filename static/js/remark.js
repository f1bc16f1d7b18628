// A passing word in the header: why an order was refused, or that something was done.

import { element, setText } from "./dom.js";

const REFUSAL_SHOWN_MS = 8000;
const NEWS_SHOWN_MS = 2500;

const remark = element("refusal", HTMLElement);
let timer = 0;

/**
 * @param {string} text
 * @param {string} tone
 * @param {number} ms
 */
function show(text, tone, ms) {
  clearTimeout(timer);
  setText(remark, text);
  remark.className = `alert ${tone}`;
  if (text) timer = setTimeout(() => setText(remark, ""), ms);
}

/** @param {string} text  or "" to take the last one away */
export function refuse(text) {
  show(text, "bad", REFUSAL_SHOWN_MS);
}

/** @param {string} text */
export function tell(text) {
  show(text, "info", NEWS_SHOWN_MS);
}
