// The engine that runs the program, and then what is typed at the prompt.

import { EngineWorker } from "./engines.js";

/** @import { EngineEvent, Failure } from "./protocol.js" */

/**
 * @typedef {object} Ending
 * @property {"ended" | "stopped" | "paused" | "crashed"} how A paused program can be resumed.
 * @property {boolean} hasLostNames
 * @property {Failure} [error]
 */

/** How long a worker has to come to the end of a slice, in milliseconds. */
const GRACE = 1500;

export class Repl {
  /** @type {EngineWorker | undefined} */
  #worker;
  #onEvent;

  /** @param {(event: EngineEvent) => void} onEvent */
  constructor(onEvent) {
    this.#onEvent = onEvent;
  }

  /** Forgets all names, and gives the memory back. */
  reset() {
    this.#worker?.end();
  }

  /**
   * Makes a request, and resumes it until it ends, is stopped, or has run for `seconds`.
   * @param {{ type: string }} request
   * @param {AbortSignal} signal
   * @param {number} seconds
   * @returns {Promise<Ending>}
   */
  async drive(request, signal, seconds) {
    if (request.type === "run") this.#worker?.endIfLarge();
    if (!this.#worker || this.#worker.hasEnded) this.#worker = new EngineWorker(this.#onEvent);
    const worker = this.#worker;
    /** @type {"stopped" | "paused" | undefined} */
    let halt;
    /** @param {"stopped" | "paused"} how */
    const ask = (how) => {
      halt = how;
      timers.push(setTimeout(() => worker.end(), GRACE));
    };
    const stop = () => ask("stopped");
    const timers = [setTimeout(() => ask("paused"), 1000 * seconds)];
    signal.addEventListener("abort", stop);
    try {
      let reply = await worker.ask(request);
      while (reply.state === "running" && !halt) reply = await worker.ask({ type: "resume" });
      if (reply.state === "ended") return { how: "ended", hasLostNames: false, error: reply.error };
      if (halt === "stopped") await worker.ask({ type: "stop" });
      return { how: halt ?? "stopped", hasLostNames: false };
    } catch (error) {
      if (halt) return { how: halt, hasLostNames: true };
      const { message } = /** @type {Error} */ (error);
      return { how: "crashed", hasLostNames: true, error: { kind: "limit", message, calls: [] } };
    } finally {
      signal.removeEventListener("abort", stop);
      for (const timer of timers) clearTimeout(timer);
    }
  }
}
