// The TTY pane: typing that goes out key by key, and a log that follows the newest line.

import { all, element } from "./dom.js";

/** The box keeps only the end of a long line, since TTY users seldom press Enter. */
const KEPT_KEYS = 200;

export class Typing {
  #input = element("typing", HTMLInputElement);
  #log = element("text-log", HTMLElement);
  #pane = element("text", HTMLElement);
  /** What the caller has been sent of the present line. */
  #sent = "";
  #call = "";
  #shown = "";
  #send;

  /** @param {(order: {do: string} & Record<string, unknown>) => boolean} send */
  constructor(send) {
    this.#send = send;
    new ResizeObserver(() => this.#showNewest()).observe(this.#log);
    this.#input.addEventListener("input", (event) => {
      if (!(event instanceof InputEvent && event.isComposing)) this.#sendChange();
    });
    this.#input.addEventListener("compositionend", () => this.#sendChange());
    this.#input.addEventListener("keydown", ({ key }) => {
      if (key === "Enter" && this.#sendKeys("\n")) this.newLine();
      if (key === "Backspace" && this.#input.value === "") this.#sendKeys("\b");
    });
  }

  /**
   * Runs a change to the page, keeping the log at its end unless someone is reading back.
   * @param {() => void} change
   */
  keepingLogInView(change) {
    const log = this.#log;
    const atEnd = log.scrollHeight - log.scrollTop - log.clientHeight < 24;
    change();
    if (atEnd) log.scrollTop = log.scrollHeight;
  }

  /**
   * @param {string} speaking  the call that this position speaks on
   * @param {string} shown  the call on the screen
   */
  follow(speaking, shown) {
    if (speaking !== this.#call) this.newLine();
    if (shown !== this.#shown) {
      this.#reread(false);
      this.#showNewest();
    }
    this.#call = speaking;
    this.#shown = shown;
    this.#input.disabled = !speaking;
  }

  #showNewest() {
    if (this.#log.firstElementChild) this.#log.scrollTop = this.#log.scrollHeight;
  }

  newLine() {
    this.#input.value = "";
    this.#sent = "";
  }

  abort() {
    if (this.#call && this.#send({ do: "tty-abort", call: this.#call })) this.newLine();
  }

  toggleReread() {
    this.keepingLogInView(() => this.#reread(!this.#pane.classList.contains("rereading")));
  }

  /** @param {boolean} on */
  #reread(on) {
    this.#pane.classList.toggle("rereading", on);
    for (const button of all('[data-local="reread"]')) button.ariaPressed = String(on);
  }

  /** Any edit becomes backspaces to where the line differs, and then the rest of it. */
  #sendChange() {
    const [before, after] = [[...this.#sent], [...this.#input.value]];
    let same = 0;
    while (same < before.length && before[same] === after[same]) same++;
    const keys = "\b".repeat(before.length - same) + after.slice(same).join("");
    if (!keys || !this.#sendKeys(keys)) return;
    if (after.length > 2 * KEPT_KEYS) this.#input.value = after.slice(-KEPT_KEYS).join("");
    this.#sent = this.#input.value;
  }

  /** @param {string} text */
  #sendKeys(text) {
    return this.#send({ do: "tty", call: this.#call, text });
  }
}
