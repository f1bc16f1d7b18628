// How the console's parts send an order, without knowing of the socket.

import { element } from "./dom.js";

/**
 * What to do for each order with someone's words in it, should the server not take them.
 * @type {Map<number, (why: string) => void>}
 */
const unconfirmed = new Map();
let lastRef = 0;

/**
 * @param {object} detail
 * @returns {boolean} whether it went
 */
export function order(detail) {
  return element("console", HTMLElement).dispatchEvent(new CustomEvent("order", { detail, cancelable: true }));
}

/**
 * Sends an order whose words must not be lost.
 * @param {object} detail
 * @param {(why: string) => void} giveBack  runs if it is refused, or if the connection fails before the reply
 * @returns {boolean} whether it went
 */
export function entrust(detail, giveBack) {
  const ref = ++lastRef;
  if (!order({ ...detail, ref })) return false;
  unconfirmed.set(ref, giveBack);
  return true;
}

/**
 * @param {number} ref
 * @param {string} [refusal]
 */
export function settle(ref, refusal) {
  if (refusal) unconfirmed.get(ref)?.(refusal);
  unconfirmed.delete(ref);
}

/** The newest goes first, since each puts its words in front of what is in its box. */
export function doubtUnconfirmed() {
  for (const ref of [...unconfirmed.keys()].reverse())
    settle(ref, "The connection failed. Check whether it got through before you send it again.");
}
