// The clock and the timers, which keep the server's time whatever this computer believes.

import { all, setText } from "./dom.js";

let serverAheadMs = Date.now() - performance.now();

/** @param {number} serverNow */
export function setClock(serverNow) {
  const ahead = serverNow - performance.now();
  // Ignoring the network's small delays keeps the seconds from stuttering.
  if (Math.abs(ahead - serverAheadMs) > 200) serverAheadMs = ahead;
}

/** @param {number} zoneSeconds  the center's offset from UTC */
export function showTime(zoneSeconds) {
  const now = performance.now() + serverAheadMs;
  for (const clock of all("#clock")) setText(clock, new Date(now + zoneSeconds * 1000).toISOString().slice(11, 19));
  showTimers(document);
}

/** @param {ParentNode} within */
export function showTimers(within) {
  const now = performance.now() + serverAheadMs;
  for (const timer of all("time[data-since]", within)) {
    const seconds = Math.max(0, Math.floor((now - Number(timer.dataset.since)) / 1000));
    setText(timer, `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`);
  }
}
