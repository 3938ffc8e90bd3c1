// The script of a worker. It answers each message with the events and the reply of a request.

import { startEngine } from "../engine.js";
import { wellFormed } from "./protocol.js";

/** How long a program runs before the page hears of it, in milliseconds. */
const TURN = 30;

/** @type {ReturnType<typeof startEngine> | undefined} */
let started;
/** @type {object[]} */
const events = [];

self.onmessage = async ({ data: { module, request } }) => {
  try {
    started ??= startEngine(module, (event) => events.push(event));
    const engine = await started;
    const end = performance.now() + TURN;
    let reply = engine.respond(wellFormed(request));
    while (reply.state === "running" && performance.now() < end) {
      reply = engine.respond({ type: "resume" });
    }
    postMessage({
      events: events.splice(0),
      reply,
      crash: reply.refusal,
      bytes: engine.memoryBytes(),
    });
  } catch (error) {
    const crash = error instanceof Error ? error.message : String(error);
    postMessage({ events: events.splice(0), crash });
  }
};
