// Run, Stop, Test, Visualize and the prompt. One of them is at work at a time.

import { button, byId } from "../view/dom.js";
import { describeFailure, describeTests } from "../view/reports.js";
import { EngineWorker, engineModule } from "./engines.js";
import { Repl } from "./repl.js";

/** @import { Editor } from "../editor/editor.js" */
/** @import { Program } from "../programs/program.js" */
/** @import { Output } from "../view/output.js" */
/** @import { Panes } from "../view/panes.js" */
/** @import { Visualizer } from "../view/visualizer.js" */
/** @import { EngineEvent } from "./protocol.js" */

/**
 * @typedef {object} Page
 * @property {() => Program} program
 * @property {Editor} editor
 * @property {Output} output
 * @property {Panes} panes
 * @property {Visualizer} visualizer
 */

/** How long a program runs before it is paused, and how long it then may go on. */
const FIRST_SECONDS = 10;
const MORE_SECONDS = 60;
/** How long a program's tests, or its trace, may take. */
const TOOL_SECONDS = 30;

export class Commands {
  #page;
  #repl = new Repl((event) => this.#show(event));
  /** @type {EngineWorker | undefined} */
  #tool;
  #stopper = new AbortController();
  #done = Promise.resolve();
  /**
   * The source whose names the prompt sees.
   * @type {string | undefined}
   */
  #ran;
  /**
   * The source that the output's errors and test results lead into.
   * @type {string | undefined}
   */
  #reported;
  /** The latest source of which the user was told that the prompt does not see it. */
  #reminded = "";
  /** @type {HTMLElement | undefined} */
  #offer;

  /** @param {Page} page */
  constructor(page) {
    this.#page = page;
  }

  run() {
    const program = this.#page.program();
    this.stop();
    this.#begin("Running…", (signal) => {
      this.#page.output.clear();
      this.#page.panes.show("output");
      this.#ran = this.#reported = program.source;
      const request = { type: "run", ...program, width: this.#page.output.width() };
      return this.#drive(request, signal, FIRST_SECONDS);
    });
  }

  /**
   * An input waits for whatever is at work.
   * @param {string} source
   * @param {Node} echo
   */
  evaluate(source, echo) {
    const program = this.#page.program();
    byId("queue").append(echo);
    this.#begin("Running…", async (signal) => {
      this.#page.output.add(echo);
      const request = { type: "evaluate", ...program, source, width: this.#page.output.width() };
      const { error, hasLostNames } = await this.#drive(request, signal, FIRST_SECONDS);
      if (error && !hasLostNames && ![this.#ran, this.#reminded].includes(program.source)) {
        this.#reminded = program.source;
        this.#page.output.note("To use the program’s latest definitions here, run it first.");
      }
    });
  }

  test() {
    const { output, editor, panes } = this.#page;
    const program = this.#page.program();
    this.stop();
    this.#begin("Testing…", async (signal) => {
      if (this.#reported !== undefined && this.#reported !== program.source) output.clear();
      this.#reported = program.source;
      const reply = await this.#useTool("The tests", { type: "test", ...program }, signal);
      if (!reply) return;
      panes.show("output");
      output.add(describeTests(reply, editor));
      if (editor.text === program.source) editor.markTests(reply.cases);
    });
  }

  visualize() {
    const program = this.#page.program();
    this.stop();
    this.#begin("Tracing…", async (signal) => {
      const reply = await this.#useTool("The trace", { type: "trace", ...program }, signal);
      if (!reply) return;
      this.#page.visualizer.open(reply.html, program);
      this.#page.panes.show("trace");
    });
  }

  /** Stops what is at work, and drops what is waiting. */
  stop() {
    this.#stopper.abort();
    this.#stopper = new AbortController();
    byId("queue").replaceChildren();
  }

  /** Starts afresh, for another program or language. */
  reset() {
    this.#repl.reset();
    this.stop();
    this.#ran = this.#reported = undefined;
    this.#done = this.#done.then(() => this.#page.output.clear());
  }

  /**
   * Does `work` when its turn comes.
   * @param {string} activity
   * @param {(signal: AbortSignal) => Promise<unknown>} work
   */
  #begin(activity, work) {
    const { signal } = this.#stopper;
    const perform = async () => {
      this.#offer?.remove();
      this.#page.editor.markError();
      showActivity("Loading…");
      // A failure to load has been reported, and the work reports it again.
      await engineModule.catch(() => {});
      showActivity(activity);
      if (!signal.aborted) await work(signal);
    };
    this.#done = this.#done
      .then(perform)
      .catch(reportError)
      .finally(() => showActivity(""));
  }

  /**
   * @param {{ type: string }} request
   * @param {AbortSignal} signal
   * @param {number} seconds
   */
  async #drive(request, signal, seconds) {
    const { output, editor } = this.#page;
    output.renewAllowance();
    const ending = await this.#repl.drive(request, signal, seconds);
    const { how, error, hasLostNames } = ending;
    if (error?.kind === "exit") {
      output.note(`The program ended: ${error.message}.`);
    } else if (error) {
      output.add(describeFailure(error, editor));
      if (error.place?.range && editor.text === this.#ran) editor.markError(error.place.range);
    } else if (how === "stopped") {
      output.note("Stopped.");
    } else if (how === "paused" && hasLostNames) {
      output.note(`Stopped after ${seconds} seconds. The program may never end.`);
    } else if (how === "paused") {
      this.#offer = button("Keep going", () => this.#keepGoing());
      output.note(`Paused after ${seconds} seconds. The program may never end. `, this.#offer);
    } else if (output.isEmpty) {
      output.note("The program ran, and printed nothing.");
    }
    if (hasLostNames) {
      this.#ran = undefined;
      output.note("The prompt has lost its names. Run the program to bring them back.");
    }
    return ending;
  }

  #keepGoing() {
    byId("stop").focus();
    this.#begin("Running…", (signal) => this.#drive({ type: "resume" }, signal, MORE_SECONDS));
  }

  /**
   * Asks a worker of its own, so that stopping it leaves the prompt its names.
   * @param {string} subject
   * @param {object} request
   * @param {AbortSignal} signal
   */
  async #useTool(subject, request, signal) {
    if (!this.#tool || this.#tool.hasEnded) this.#tool = new EngineWorker();
    const worker = this.#tool;
    const stop = () => worker.end();
    signal.addEventListener("abort", stop);
    try {
      return await worker.askWithin(request, TOOL_SECONDS);
    } catch (error) {
      const { message } = /** @type {Error} */ (error);
      this.#page.panes.show("output");
      this.#page.output.note(
        signal.aborted ? "Stopped." : `${subject} did not finish: ${message}.`,
      );
    } finally {
      signal.removeEventListener("abort", stop);
      worker.endIfLarge();
    }
  }

  /** @param {EngineEvent} event */
  #show(event) {
    const { output, panes } = this.#page;
    if (event.type === "output") {
      output.print(event.text, event.stream);
    } else if (event.type === "drawing") {
      output.draw(event.svg);
    } else {
      const edit = button("Edit the input", () => {
        panes.show("input");
        byId("input").focus();
      });
      output.note(
        "The program has read all of its input. New input is read from the next Run. ",
        edit,
      );
    }
  }
}

/** @param {string} activity Is empty if nothing is at work. */
function showActivity(activity) {
  byId("activity").textContent = activity;
  byId("stop").ariaDisabled = String(!activity);
}
