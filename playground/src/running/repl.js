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
/** An input that changes nothing and uses no name. */
const TRIVIAL_INPUT = { type: "evaluate", source: "0" };

/** @param {Failure} [error] */
const isOutOfMemory = (error) => error?.kind === "limit" && /^out of memory/.test(error.message);

export class Repl {
  /** @type {EngineWorker | undefined} */
  #worker;
  #onEvent;
  #isMuted = false;

  /** @param {(event: EngineEvent) => void} onEvent */
  constructor(onEvent) {
    this.#onEvent = (/** @type {EngineEvent} */ event) => {
      if (!this.#isMuted || event.type !== "output") onEvent(event);
    };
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
      if (reply.state === "ended") {
        const hasLostNames = isOutOfMemory(reply.error) && (await this.#isFull(worker));
        if (hasLostNames) worker.end();
        return { how: "ended", hasLostNames, error: reply.error };
      }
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

  /**
   * Whether live data leaves no room for any input, not even one that would let go of that data.
   * @param {EngineWorker} worker
   */
  async #isFull(worker) {
    this.#isMuted = true;
    try {
      let reply = await worker.ask(TRIVIAL_INPUT);
      while (reply.state === "running") reply = await worker.ask({ type: "resume" });
      return isOutOfMemory(reply.error);
    } catch {
      return true;
    } finally {
      this.#isMuted = false;
    }
  }
}
