// Loading the engine, and asking it things on other threads.

/** @import { EngineEvent } from "./protocol.js" */

/** It is compiled from bytes, since streaming would need the server to know the file's type. */
export const engineModule = fetch(ENGINE_URL).then(async (response) => {
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
});

// A worker that is made from a blob has the page's security policy, and needs no network.
const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

/** A module's memory never shrinks, so a worker that has grown past this is not used again. */
const MAX_KEPT_BYTES = 128 << 20;

/** An engine in a worker. It takes one request at a time. */
export class EngineWorker {
  #worker = new Worker(workerUrl);
  /** @type {{ resolve: (reply: any) => void, reject: (error: Error) => void } | undefined} */
  #waiting;
  #hasModule = false;
  #bytes = 0;
  hasEnded = false;

  /** @param {(event: EngineEvent) => void} [onEvent] */
  constructor(onEvent = () => {}) {
    this.#worker.onmessage = ({ data: { events, reply, crash, bytes } }) => {
      if (this.hasEnded) return;
      this.#bytes = bytes;
      for (const event of events) onEvent(event);
      if (crash) this.end(crash);
      else this.#waiting?.resolve(reply);
    };
    this.#worker.onerror = (event) => this.end(event.message || "the engine could not start");
  }

  /**
   * Throws if the worker ends first.
   * @param {object} request
   * @returns {Promise<any>}
   */
  ask(request) {
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject };
      engineModule.then(
        (module) => {
          this.#worker.postMessage({ request, module: this.#hasModule ? undefined : module });
          this.#hasModule = true;
        },
        () => this.end("the engine could not be loaded"),
      );
      if (this.hasEnded) this.end();
    });
  }

  /**
   * Like `ask`, but ends the worker if it takes too long.
   * @param {object} request
   * @param {number} seconds
   */
  async askWithin(request, seconds) {
    const giveUp = () => this.end(`it took more than ${seconds} seconds`);
    const timer = setTimeout(giveUp, 1000 * seconds);
    return this.ask(request).finally(() => clearTimeout(timer));
  }

  /** For when the engine holds nothing that is still wanted. */
  endIfLarge() {
    if (this.#bytes > MAX_KEPT_BYTES) this.end();
  }

  end(reason = "the engine was stopped") {
    this.hasEnded = true;
    this.#worker.terminate();
    this.#waiting?.reject(new Error(reason));
  }
}
