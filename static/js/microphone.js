// The microphone, and the sound check that shows whether it and the earpiece work.

import { element, setText } from "./dom.js";

/** @type {Record<string, string>} */
const FAULTS = {
  NotAllowedError: "The browser has not been allowed to use the microphone.",
  NotFoundError: "No microphone was found.",
  NotReadableError: "Another program has the microphone.",
};

export class Microphone {
  /** Why there is no microphone, or "". */
  fault = "";
  /** @type {MediaStream | undefined} */
  #stream;
  /** @type {MediaStreamAudioSourceNode | undefined} */
  #source;
  #sheet = element("sound-check", HTMLElement);
  #choice = element("microphone", HTMLSelectElement);
  #suppress = element("suppress-noise", HTMLInputElement);
  #sound;
  #input;
  #onChange;

  /**
   * @param {import("./sound.js").Sound} sound
   * @param {(track: MediaStreamTrack | null) => void} onChange
   */
  constructor(sound, onChange) {
    this.#sound = sound;
    this.#input = new AnalyserNode(sound.context, { fftSize: 1024 });
    this.#onChange = onChange;
    this.#suppress.checked = localStorage.getItem("suppress-noise") === "true";
    this.#sheet.addEventListener("toggle", () => this.#showLevels());
    this.#sheet.addEventListener("change", () => {
      localStorage.setItem("microphone", this.#choice.value);
      localStorage.setItem("suppress-noise", String(this.#suppress.checked));
      this.#open();
    });
    navigator.mediaDevices?.addEventListener("devicechange", () => {
      if (!this.#stream?.active) this.#open();
    });
    this.#open();
  }

  async #open() {
    for (const track of this.#stream?.getTracks() ?? []) track.stop();
    this.#source?.disconnect();
    this.#stream = undefined;
    const waiting = setTimeout(() => this.#report("Allow the browser to use the microphone."), 2000);
    try {
      const audio = { deviceId: localStorage.getItem("microphone") ?? undefined, noiseSuppression: this.#suppress.checked };
      this.#stream = await navigator.mediaDevices.getUserMedia({ audio });
      this.#stream.getAudioTracks()[0].onended = () => this.#open();
      this.#source = this.#sound.context.createMediaStreamSource(this.#stream);
      this.#source.connect(this.#input);
      this.#sound.unblock();
      this.#report("");
      await this.#listDevices();
    } catch (error) {
      this.#report(FAULTS[error instanceof Error ? error.name : ""] ?? "The microphone cannot be opened.");
    } finally {
      clearTimeout(waiting);
    }
  }

  /** @param {string} fault */
  #report(fault) {
    this.fault = fault;
    setText(element("microphone-state", HTMLElement), fault && `${fault} You can listen, but callers cannot hear you.`);
    this.#onChange(this.#stream?.getAudioTracks()[0] ?? null);
  }

  async #listDevices() {
    const inUse = this.#stream?.getAudioTracks()[0].getSettings().deviceId;
    const inputs = (await navigator.mediaDevices.enumerateDevices()).filter((device) => device.kind === "audioinput");
    this.#choice.replaceChildren(...inputs.map(({ label, deviceId }) => new Option(label, deviceId, false, deviceId === inUse)));
  }

  #showLevels() {
    if (!this.#sheet.matches(":popover-open")) return;
    element("microphone-level", HTMLMeterElement).value = level(this.#input);
    element("earpiece-level", HTMLMeterElement).value = level(this.#sound.output);
    requestAnimationFrame(() => this.#showLevels());
  }
}

/**
 * @param {AnalyserNode} analyser
 * @returns {number} from 0 at -60 dB to 1 at full scale
 */
function level(analyser) {
  const samples = new Float32Array(analyser.fftSize);
  analyser.getFloatTimeDomainData(samples);
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0.001);
  return 1 + Math.log10(peak) / 3;
}
