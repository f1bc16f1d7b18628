// Plays a recording to this browser's loudspeaker. Nothing here touches the microphone or the call.

import { ask, callPath, inWords } from "./call-api.js";
import { all, setText } from "./dom.js";
import { playOn } from "./outlets.js";
import { drawWaveform } from "./waveform.js";

const SKIP_SECONDS = 5;
const LIVE_REWIND_SECONDS = 15;
const SPEEDS = [1, 0.75, 0.5];

/** @param {number} seconds */
function span(seconds) {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}

export class Player {
  call = "";
  #root;
  #audio;
  #place;
  /** @type {import("./waveform.js").Waveform | undefined} */
  #waveform;
  /** @type {GainNode | undefined} */
  #others;
  /** @type {GainNode | undefined} */
  #volume;
  #level = 1;
  #callerOnly = false;
  /** Tells the answer to the latest request from the answers to earlier ones. */
  #turn = 0;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#root = root;
    this.#audio = /** @type {HTMLAudioElement} */ (this.#part("audio"));
    this.#place = /** @type {HTMLInputElement} */ (this.#part("input"));
    /** @type {Record<string, () => void>} */
    const actions = {
      play: () => this.#playOrPause(),
      back: () => this.#skip(-SKIP_SECONDS),
      forward: () => this.#skip(SKIP_SECONDS),
      speed: () => this.#setSpeed(SPEEDS[(SPEEDS.indexOf(this.#audio.playbackRate) + 1) % SPEEDS.length]),
      caller: () => this.#setCallerOnly(!this.#callerOnly),
    };
    for (const [name, action] of Object.entries(actions)) this.#part(`[data-player=${name}]`).addEventListener("click", action);
    this.#place.addEventListener("input", () => this.#seek(this.#place.valueAsNumber));
    for (const news of ["timeupdate", "play", "pause", "ratechange"]) this.#audio.addEventListener(news, () => this.#show());
    this.#audio.addEventListener("error", () => this.#note("The recording could not be played."));
    new ResizeObserver(() => this.#draw()).observe(this.#part("canvas"));
    this.stop();
  }

  /**
   * Shows a call's recording as it now stands. No sound is fetched, and so nothing is audited, until it is played.
   * @param {string} call
   * @returns {Promise<boolean>} whether it is ready
   */
  async load(call) {
    this.stop();
    this.call = call;
    const turn = this.#turn;
    this.#note("Loading…");
    const waveform = await ask(callPath(call, "waveform")).catch((fault) => void (turn === this.#turn && this.#note(inWords(fault))));
    if (!waveform || turn !== this.#turn) return false;
    this.#use(waveform);
    this.#audio.src = `${callPath(call, "recording")}?length_ms=${waveform.length_ms}`;
    return true;
  }

  /**
   * Plays an ended call from its start, and a live one from a little while ago.
   * @param {string} call
   */
  async recall(call) {
    if (!(await this.load(call))) return;
    if (this.#waveform?.live) this.#seek(this.#length - LIVE_REWIND_SECONDS);
    this.#play();
  }

  stop() {
    this.#turn++;
    this.call = "";
    this.#audio.removeAttribute("src");
    this.#audio.load();
    this.#setCallerOnly(false);
    this.#use(undefined);
  }

  /** @param {number} level  a gain, in which 1 is the recording as it is */
  setLevel(level) {
    this.#level = level;
    if (this.#volume) this.#volume.gain.value = level;
  }

  get #length() {
    return (this.#waveform?.length_ms ?? 0) / 1000;
  }

  /** @param {string} selector */
  #part(selector) {
    return all(selector, this.#root)[0];
  }

  /** @param {import("./waveform.js").Waveform | undefined} waveform */
  #use(waveform) {
    this.#waveform = waveform;
    this.#place.max = String(this.#length);
    for (const control of all("button, input", this.#root)) control.toggleAttribute("disabled", !waveform);
    const gaps = waveform?.gaps.map((gap) => `${span(gap.from_ms / 1000)}–${span(Math.ceil(gap.to_ms / 1000))}`).join(", ");
    this.#note([waveform?.live && "The call so far", gaps && `Not recorded: ${gaps}`].filter(Boolean).join(" · "));
    this.#draw();
    this.#show();
  }

  #playOrPause() {
    if (!this.#audio.paused) this.#audio.pause();
    else if (this.#audio.ended && this.#waveform?.live) this.recall(this.call);
    else this.#play();
  }

  #play() {
    const { context } = this.#others ?? this.#connect();
    if (context instanceof AudioContext) context.resume();
    this.#audio.play().catch(() => this.#show()); // it was stopped before it began, or "error" tells why
  }

  /** Both sides go to both ears, since many headsets have only one. */
  #connect() {
    const context = new AudioContext();
    const sides = new ChannelSplitterNode(context, { numberOfOutputs: 2 });
    const limiter = new DynamicsCompressorNode(context, { threshold: -6, knee: 0, ratio: 20, attack: 0.002 });
    this.#others = new GainNode(context, { gain: this.#callerOnly ? 0 : 1 });
    this.#volume = new GainNode(context, { gain: this.#level });
    context.createMediaElementSource(this.#audio).connect(this.#volume).connect(sides);
    sides.connect(limiter, 0);
    playOn(sides.connect(this.#others, 1).connect(limiter), "earpiece");
    return this.#others;
  }

  /** @param {number} seconds */
  #skip(seconds) {
    this.#seek(this.#audio.currentTime + seconds);
  }

  /** @param {number} seconds */
  #seek(seconds) {
    this.#audio.currentTime = Math.max(0, Math.min(this.#length, seconds));
    this.#show();
  }

  /** @param {number} speed  the browser keeps the pitch */
  #setSpeed(speed) {
    this.#audio.playbackRate = speed;
    this.#show();
  }

  /** @param {boolean} on */
  #setCallerOnly(on) {
    this.#callerOnly = on;
    if (this.#others) this.#others.gain.value = on ? 0 : 1;
    this.#part("[data-player=caller]").ariaPressed = String(on);
    setText(this.#part("[data-player=caller] span"), on ? "✓ Caller only" : "Caller only");
  }

  #draw() {
    drawWaveform(/** @type {HTMLCanvasElement} */ (this.#part("canvas")), this.#waveform);
  }

  /** @param {string} text */
  #note(text) {
    setText(this.#part(".note"), text);
  }

  #show() {
    const { currentTime, paused, playbackRate } = this.#audio;
    this.#place.valueAsNumber = currentTime;
    this.#place.ariaValueText = `${span(currentTime)} of ${span(this.#length)}`;
    setText(this.#part(".elapsed"), this.#place.ariaValueText);
    setText(this.#part("[data-player=play] span"), paused ? "Play" : "Pause");
    setText(this.#part("[data-player=speed] span"), `Speed ${playbackRate * 100} %`);
  }
}
