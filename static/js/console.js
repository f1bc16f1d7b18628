// Puts the console together. The server draws it; this carries orders up and panels down.

import { setClock, showTime, showTimers } from "./clock.js";
import { markOwnPosition } from "./colleague.js";
import "./console-location.js";
import "./console-map.js";
import { setRecallLevel } from "./console-recall.js";
import { Dialler } from "./dialler.js";
import { all, element, setText } from "./dom.js";
import { obeyKey, printKeys } from "./keys.js";
import { Microphone } from "./microphone.js";
import { showPanels } from "./panels.js";
import { Sound } from "./sound.js";
import { Typing } from "./typing.js";
import { Voice } from "./voice.js";
import { Wire } from "./wire.js";

const OFFER_PATIENCE_MS = 4000;
const REFUSAL_SHOWN_MS = 8000;

const root = element("console", HTMLElement);
const cues = element("cues", HTMLElement).dataset;

/** @type {import("./wire.js").WireState | "connecting"} */
let wireState = "connecting";
let outdated = false;
let offeredAt = Number.NEGATIVE_INFINITY;
let refusalTimer = 0;
/** @type {string[]} */
let announcedTextCalls = [];

const sound = new Sound(reportSound);
const voice = new Voice((stream) => sound.playCall(stream, element("headset", HTMLAudioElement)));
const microphone = new Microphone(sound, (track) => {
  voice.useMicrophone(track);
  showTrouble();
});
const typing = new Typing(send);
const dialler = new Dialler((where) => send({ do: cues.speaking ? "transfer" : "dial", call: cues.speaking, ...where }));
const wire = new Wire("/console/socket", receive, changeWireState, offerHeadset);

/** @type {Record<string, () => void>} */
const LOCAL_ACTIONS = {
  reach: () => {
    closeSheets();
    dialler.press();
  },
  type: () => typing.focus(),
  reread: () => typing.toggleReread(),
  "tty-abort": () => typing.abort(),
  positions: () => all("#positions .position:enabled")[0]?.focus(),
  print: () => open(`/calls/${cues.shown}/print`, "_blank", "noopener,width=820,height=640"),
  quieter: () => changeVolume(-1),
  louder: () => changeVolume(1),
  "test-sound": () => sound.chime("test"),
};

/** @param {import("./wire.js").WireState} state */
function changeWireState(state) {
  wireState = state;
  if (state === "signed-out") location.assign("/sign-in");
  if (state === "replaced") voice.close();
  if (state === "lost") voice.prepare();
  reportSound();
  obeyCues();
}

/** @param {object} order */
function send(order) {
  const sent = wire.send(order);
  showRefusal(sent ? "" : "Not done: the console is disconnected.");
  return sent;
}

/** @param {import("./wire.js").Message} message */
function receive({ now, version, panels, answer, refused }) {
  setClock(now);
  if (version) outdated = version !== root.dataset.version;
  if (answer) voice.accept(answer);
  if (refused) showRefusal(refused);
  if (panels) {
    const spokeOn = cues.speaking;
    const show = () => showPanels(panels, showTimers);
    // Watching the log's end lays the page out twice more, which a change in the queues does not need.
    const movesLog = element("text-log", HTMLElement).firstElementChild ? /^<div id="(text-|stored-)/ : /^<div id="text-log"[^>]*><p/;
    if (panels.some((html) => movesLog.test(html))) typing.keepingLogInView(show);
    else show();
    if (panels.some((html) => html.startsWith('<div id="speed-dials"'))) dialler.filter();
    if (cues.speaking !== spokeOn) {
      closeSheets();
      dialler.abandon();
    }
    printKeys(JSON.parse(cues.keymap ?? "null"));
    markOwnPosition();
    root.dispatchEvent(new Event("panels-shown"));
  }
  obeyCues();
}

function obeyCues() {
  const connected = wireState === "connected";
  showTrouble();
  typing.follow(cues.speaking ?? "", cues.shown ?? "");
  sound.signal(connected ? [cues.ring, cues.alarm] : [wireState === "lost" ? "stale" : ""], Boolean(cues.speaking));
  if (!connected) return;
  announceTextCalls();
  keepHeadset();
  if (outdated && !cues.speaking && !cues.ring) location.reload();
}

function announceTextCalls() {
  const calls = cues.textCalls?.split(" ").filter(Boolean) ?? [];
  if (calls.some((call) => !announcedTextCalls.includes(call))) sound.chime("text");
  announcedTextCalls = calls;
}

/** Connects the headset again whenever the server has lost it. */
async function keepHeadset() {
  if (performance.now() - offeredAt < OFFER_PATIENCE_MS) return;
  if (cues.headset && voice.linked) voice.dropSpare();
  else wire.send(await offerHeadset());
}

/** A socket that comes back offers at once, since a call may be silent. A server that still hears the headset declines. */
async function offerHeadset() {
  offeredAt = performance.now();
  return { offer: await voice.offer(), unless_heard: voice.linked };
}

function reportSound() {
  wire.send({ sound_blocked: sound.blocked });
  showTrouble();
}

function trouble() {
  if (wireState === "lost") return "DISCONNECTED: this screen is out of date. Reconnecting…";
  if (wireState === "replaced") return "DISCONNECTED: this position is open in another window. Reload to take it back.";
  if (wireState === "connected" && sound.blocked) return "NOT READY: the browser is blocking sound. Press any key, or click anywhere.";
  return "";
}

function showTrouble() {
  const banner = element("trouble", HTMLElement);
  setText(banner, trouble());
  banner.hidden = !banner.textContent;
  root.classList.toggle("stale", wireState === "lost" || wireState === "replaced");
  setText(element("microphone-fault", HTMLElement), microphone.fault && `LISTENING ONLY: callers cannot hear you. ${microphone.fault}`);
}

/** @param {string} text */
function showRefusal(text) {
  clearTimeout(refusalTimer);
  setText(element("refusal", HTMLElement), text);
  if (text) refusalTimer = setTimeout(() => showRefusal(""), REFUSAL_SHOWN_MS);
}

/** @param {number} steps */
function changeVolume(steps) {
  sound.changeVolume(steps);
  setRecallLevel(sound.level);
  setText(element("volume", HTMLElement), `Volume ${sound.volume}`);
}

function closeSheets() {
  for (const sheet of all(":popover-open")) sheet.hidePopover();
}

root.addEventListener("click", ({ target }) => {
  const button = target instanceof Element && target.closest("button");
  if (!button) return;
  const { order, local, speedDial, digit } = button.dataset;
  if (order) {
    const parsed = JSON.parse(order);
    if (send(parsed) && parsed.stored) typing.newLine();
    if (button.closest(".sheet")) closeSheets();
  }
  if (local) LOCAL_ACTIONS[local]();
  if (speedDial) dialler.dial(speedDial);
  if (digit) send({ do: "dtmf", call: cues.speaking, digits: digit });
});

root.addEventListener("order", (event) => {
  if (event instanceof CustomEvent && !send(event.detail)) event.preventDefault();
});

addEventListener("keydown", obeyKey);

setInterval(() => showTime(Number(cues.zone)), 250);
printKeys(JSON.parse(cues.keymap ?? "null"));
showTime(Number(cues.zone));
markOwnPosition();
changeVolume(0);
if (location.hash === "#sound-check") {
  history.replaceState(null, "", "/");
  if (!cues.ring && !cues.speaking) element("sound-check", HTMLElement).showPopover();
}
