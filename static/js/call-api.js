/**
 * @param {string} call
 * @param {string} part  such as "waveform"
 */
export function callPath(call, part) {
  return `/api/v1/calls/${encodeURIComponent(call)}/${part}`;
}

/**
 * Asks the API, and throws words that are fit to show.
 * @param {string} path
 * @param {RequestInit} [request]
 */
export async function ask(path, request) {
  const reply = await fetch(path, request).catch(() => {
    throw new Error("The server cannot be reached.");
  });
  const body = await reply.json();
  if (!reply.ok) throw new Error(body.error);
  return body;
}

/** @param {unknown} fault */
export function inWords(fault) {
  return fault instanceof Error ? fault.message : String(fault);
}
