// The console's two forms about ALI: an error report, and a request by hand.

import { all, element } from "./dom.js";
import { order } from "./orders.js";

const root = element("console", HTMLElement);
const cues = element("cues", HTMLElement).dataset;
const report = element("ali-report", HTMLFormElement);
const request = element("ali-request-form", HTMLFormElement);
let reportedCall = cues.shown;

/**
 * @param {HTMLFormElement} form
 * @param {object} fields
 * @returns {boolean} whether it went
 */
function send(form, fields) {
  return order({ ...Object.fromEntries(new FormData(form)), ...fields });
}

report.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!send(report, { do: "ali-error", call: cues.shown })) return;
  report.reset();
  element("location", HTMLElement).hidePopover();
});

request.addEventListener("submit", (event) => {
  event.preventDefault();
  send(request, { do: "ali-request" });
});

// A note begun about one caller must not be filed against the next.
root.addEventListener("panels-shown", () => {
  if (cues.shown !== reportedCall) report.reset();
  reportedCall = cues.shown;
});

for (const sheet of all("#location, #ali-request")) {
  sheet.addEventListener("toggle", () => {
    // This event comes late, and must not take the focus from someone who is already typing.
    if (!sheet.matches(":popover-open")) request.reset();
    else if (!sheet.contains(document.activeElement)) all("input", sheet)[0].focus();
  });
}
