// The WebSocket to the server. It knows nothing of the page.

import { Servers } from "./servers.js";

/** The server beats once a second; after this long without one, the screen is stale. */
const SILENCE_MS = 3000;
const RETRY_MS = 50;
const SIGNED_OUT = 4001;
const REPLACED = 4002;
/** Tells this page's tries at connecting from another's, so that one which comes late replaces no later one. */
const WINDOW = Math.random().toString(36).slice(2);

/**
 * @typedef {{now: number, version?: string, panels?: string[], answer?: string, refused?: string, ref?: number}} Message
 * @typedef {"connected" | "lost" | "signed-out" | "replaced"} WireState
 */

export class Wire {
  /** @type {WebSocket | undefined} */
  #socket;
  #watchdog = 0;
  #connected = false;
  #ended = false;
  /** Counts the tries at connecting, so that one which a move has overtaken gives up. */
  #turn = 0;
  /** @type {string | undefined} */
  #version;
  #servers = new Servers(
    () => this.#connected || this.#ended,
    () => this.#move(),
  );
  #path;
  #onMessage;
  #onState;
  #greeting;
  /** Until this window has had the position, it leaves another window that has it alone. */
  #newcomer = true;

  /**
   * @param {string} path
   * @param {(message: Message) => void} onMessage
   * @param {(state: WireState) => void} onState
   * @param {() => Promise<object>} [greeting]  what each new socket sends before it has heard anything
   */
  constructor(path, onMessage, onState, greeting) {
    this.#path = path;
    this.#onMessage = onMessage;
    this.#onState = onState;
    this.#greeting = greeting;
    this.#open();
  }

  /**
   * Nothing is queued: an order that waited could reach another call than the one it was meant for.
   * @param {object} message
   * @returns {boolean} whether it was sent
   */
  send(message) {
    if (!this.#connected) return false;
    this.#socket?.send(JSON.stringify(message));
    return true;
  }

  /**
   * The address of a path on the server that takes the calls, which after a takeover is not the page's own.
   * @param {string} path
   */
  address(path) {
    return this.#servers.address(path);
  }

  /** Takes the position from the window that has it. */
  takeOver() {
    this.#newcomer = false;
    this.#ended = false;
    this.#move();
  }

  #open() {
    const address = new URL(this.#servers.address(this.#path).replace("http", "ws"));
    address.searchParams.set("window", WINDOW);
    address.searchParams.set("turn", String(this.#turn));
    if (this.#newcomer) address.searchParams.set("unless_open", "");
    const socket = new WebSocket(address);
    this.#socket = socket;
    this.#expectMessage();
    socket.onopen = async () => {
      const message = await this.#greeting?.();
      if (message && socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
    };
    socket.onmessage = (event) => {
      this.#expectMessage();
      const message = JSON.parse(event.data);
      // The reply to a greeting may overtake the first panels, and does not make the screen current.
      const first = !this.#connected && Boolean(message.panels);
      this.#connected ||= first;
      this.#newcomer &&= !first;
      // A new version makes the page load again, so it is not told of one while it could not.
      this.#version = message.version ?? this.#version;
      this.#onMessage({ ...message, version: this.#servers.canReload ? this.#version : undefined });
      if (first) this.#onState("connected");
    };
    socket.onclose = (event) => this.#drop(event.code);
  }

  #expectMessage() {
    clearTimeout(this.#watchdog);
    this.#watchdog = setTimeout(() => this.#drop(0), SILENCE_MS);
  }

  #move() {
    if (this.#ended) return;
    this.#close();
    this.#onState("lost");
    this.#open();
  }

  #close() {
    clearTimeout(this.#watchdog);
    this.#turn++;
    this.#connected = false;
    if (this.#socket) {
      this.#socket.onmessage = null;
      this.#socket.onclose = null;
      this.#socket.close();
    }
  }

  /** @param {number} code */
  #drop(code) {
    this.#close();
    this.#ended = code === SIGNED_OUT || code === REPLACED;
    if (this.#ended) {
      this.#onState(code === SIGNED_OUT ? "signed-out" : "replaced");
      return;
    }
    this.#onState("lost");
    this.#retry();
  }

  /** Asks by HTTP first: browsers slow down WebSockets that keep failing, and hide why they fail. */
  async #retry() {
    const turn = this.#turn;
    const address = this.#servers.address("/api/v1/session");
    const reply = await fetch(address, { signal: AbortSignal.timeout(SILENCE_MS) }).catch(() => undefined);
    if (turn !== this.#turn) return;
    if (reply?.status === 401) this.#onState("signed-out");
    else if (reply?.ok) setTimeout(() => turn === this.#turn && this.#open(), RETRY_MS / 4);
    else setTimeout(() => turn === this.#turn && this.#retry(), RETRY_MS);
  }
}
