// How the console's parts send an order, without knowing of the socket.

import { element } from "./dom.js";

/**
 * @param {object} detail
 * @returns {boolean} whether it went
 */
export function order(detail) {
  return element("console", HTMLElement).dispatchEvent(new CustomEvent("order", { detail, cancelable: true }));
}
