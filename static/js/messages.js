// The box for a text message, which goes whole on Enter. Each conversation has its own draft and language.

import { element } from "./dom.js";
import { entrust } from "./orders.js";
import { refuse } from "./remark.js";

/** RFC 3994: a notice is repeated while the writing goes on, and taken back after a pause. */
const NOTICE_REPEAT_MS = 60_000;
const NOTICE_IDLE_MS = 15_000;
/** Someone whose conversation is taken away in mid-sentence has noticed once they pause this long. */
const SENTENCE_PAUSE_MS = 1500;

export class Messages {
  #box = element("message", HTMLInputElement);
  #spanishKey = element("spanish", HTMLButtonElement);
  /** The conversation that the box writes to. */
  #call = "";
  /** @type {Map<string, string>} */
  #drafts = new Map();
  /** @type {Map<string, boolean>} Where the call taker has chosen, which overrules the network. */
  #inSpanish = new Map();
  #cues = element("cues", HTMLElement).dataset;
  #noticedAt = Number.NEGATIVE_INFINITY;
  #idleTimer = 0;
  #typedAt = Number.NEGATIVE_INFINITY;
  #interrupted = false;
  #notify;

  /** @param {(order: object) => void} notify  sends an order that nobody needs to hear has failed */
  constructor(notify) {
    this.#notify = notify;
    // A form is not submitted by the Enter that ends an input method's composition.
    element("message-form", HTMLFormElement).addEventListener("submit", (event) => {
      event.preventDefault();
      this.#send();
    });
    this.#box.addEventListener("input", () => {
      this.#typedAt = performance.now();
      this.#noteTyping(this.#box.value !== "");
    });
    this.#spanishKey.addEventListener("click", () => {
      this.#inSpanish.set(this.#call, !this.spanish);
      this.#showLanguage();
    });
    addEventListener("keydown", (event) => this.#dropStrayKey(event), true);
    addEventListener("pointerdown", () => this.#endSentence(), true);
  }

  get spanish() {
    return this.#inSpanish.get(this.#call) ?? Boolean(this.#cues.spanish);
  }

  /**
   * @param {string} call  the conversation on the screen, or "" if there is none to write to
   * @param {string[]} yours  all the calls that this position has
   */
  follow(call, yours) {
    const [box, left] = [this.#box, this.#call];
    if (call !== left) {
      box.blur(); // which ends a composition here, and not in the next conversation
      this.#noteTyping(false, yours.includes(left));
      this.#interrupted ||= Boolean(left) && performance.now() - this.#typedAt < SENTENCE_PAUSE_MS;
      if (box.value && left) this.#drafts.set(left, box.value);
      if (box.value && !yours.includes(left)) refuse(`You have left that conversation. Not sent: ${box.value}`);
      box.value = this.#drafts.get(call) ?? "";
      this.#drafts.delete(call);
      this.#call = call;
      this.#showLanguage();
    }
    box.disabled = this.#spanishKey.disabled = !call;
  }

  #showLanguage() {
    this.#spanishKey.ariaPressed = String(this.spanish);
    element("console", HTMLElement).classList.toggle("spanish", this.spanish);
  }

  #send() {
    const [call, text] = [this.#call, this.#box.value];
    if (!text.trim() || !entrust({ do: "tty", call, text }, (why) => this.#takeBack(call, text, why))) return;
    this.#box.value = "";
    this.#noteTyping(false, false); // a message says by itself that the writing is over
  }

  /**
   * @param {string} call
   * @param {string} text
   * @param {string} why
   */
  #takeBack(call, text, why) {
    if (call === this.#call) {
      this.#box.value = `${text} ${this.#box.value}`.trimEnd();
      return refuse(`Your message is back in its box. ${why}`);
    }
    this.#drafts.set(call, `${text} ${this.#drafts.get(call) ?? ""}`.trimEnd());
    refuse(`${why} This was for the conversation before: ${text}`);
  }

  /**
   * @param {boolean} on
   * @param {boolean} [tell]  whether the texter is to hear that it has stopped
   */
  #noteTyping(on, tell = true) {
    clearTimeout(this.#idleTimer);
    const since = performance.now() - this.#noticedAt;
    if (on ? since > NOTICE_REPEAT_MS : tell && Number.isFinite(since)) {
      this.#notify({ do: "typing", call: this.#call, on });
      this.#noticedAt = performance.now();
    }
    if (on) this.#idleTimer = setTimeout(() => this.#noteTyping(false), NOTICE_IDLE_MS);
    else this.#noticedAt = Number.NEGATIVE_INFINITY;
  }

  /**
   * The rest of a sentence must not reach whoever the screen has turned to.
   * @param {KeyboardEvent} event
   */
  #dropStrayKey(event) {
    if (["Shift", "AltGraph", "CapsLock"].includes(event.key)) return;
    const chord = (event.ctrlKey || event.altKey || event.metaKey) && !event.getModifierState("AltGraph");
    const types = !chord && ([...event.key].length === 1 || ["Enter", "Backspace", "Dead", "Process"].includes(event.key));
    if (!types || performance.now() - this.#typedAt > SENTENCE_PAUSE_MS) return this.#endSentence();
    if (!this.#interrupted) return;
    this.#typedAt = performance.now();
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!element("refusal", HTMLElement).textContent) refuse("The screen has left that conversation, so these keys went nowhere.");
  }

  #endSentence() {
    this.#typedAt = Number.NEGATIVE_INFINITY;
    this.#interrupted = false;
  }
}
