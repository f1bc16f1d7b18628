// The demo's training page: it places calls, and can be the caller.

import { element } from "./dom.js";
import { showPanels } from "./panels.js";
import { Voice } from "./voice.js";

const beCaller = element("be-caller", HTMLInputElement);
const problem = element("problem", HTMLElement);
const voice = new Voice(
  (stream) => {
    element("earpiece", HTMLAudioElement).srcObject = stream;
  },
  () => voice.advice && showProblem(voice.advice),
);
/** @type {MediaStreamTrack | null} */
let microphone = null;

/** @param {string} text */
function showProblem(text) {
  problem.textContent = text;
  problem.hidden = !text;
}

async function offerVoice() {
  try {
    microphone ??= (await navigator.mediaDevices.getUserMedia({ audio: { noiseSuppression: false } })).getAudioTracks()[0];
  } catch {
    showProblem("This tab has no microphone, so it will only listen.");
  }
  await voice.useMicrophone(microphone);
  return voice.offer();
}

/** @param {DOMStringMap} button */
async function press(button) {
  showProblem("");
  const offer = button.do === "call" && beCaller.checked ? await offerVoice() : "";
  const reply = await fetch("/training", { method: "POST", body: JSON.stringify({ ...button, offer }) });
  const text = await reply.text();
  if (!reply.ok) throw new Error(text);
  if (offer) {
    beCaller.checked = false;
    await voice.accept(text);
  }
}

document.addEventListener("click", ({ target }) => {
  const button = target instanceof Element && target.closest("[data-do]");
  if (button instanceof HTMLElement) press(button.dataset).catch((error) => showProblem(error.message));
});

setInterval(async () => {
  const reply = await fetch("/training/state").catch(() => undefined);
  if (reply?.ok) showPanels([await reply.text()]);
}, 500);
