// What is done differently without threads, a file system or a stack that can grow.

import assert from "node:assert/strict";
import test from "node:test";
import { runText, start } from "./host.js";

async function assertHolds(text, options) {
  const report = await runText(text, options);
  assert.deepEqual(report.failures, []);
  assert.ok(report.cases > 0);
  return report;
}

const ENDLESS = {
  "a loop": "(let loop () (loop))",
  "tail calls": "(define (ping) (pong)) (define (pong) (ping)) (ping)",
  "a continuation": "(let ((k (call/cc values))) (k k))",
  "a handler": "(let loop () (guard (e (#t (loop))) (raise 1)))",
  "slow primitives": "(define v (make-vector 1000000 0)) (let loop () (vector-fill! v 1) (loop))",
  "growing numbers": "(let loop ((n 3)) (loop (* n n)))",
  "one huge number": "(expt 7 100000000)",
  "a macro's procedure": "(define-macro (spin) (let loop () (loop))) (spin)",
  "time slices": "(parallel-execute (lambda () (let loop () (loop))))",
};

for (const [name, source] of Object.entries(ENDLESS)) {
  test(`the deadline stops ${name}`, async () => {
    const text = `${source} ; expect limit: out of time: the limit is 200ms\n(+ 1 2) ; expect 3`;
    const began = performance.now();
    await assertHolds(text, { timeout: 200 });
    assert.ok(performance.now() - began < 10_000);
  });
}

test("greedy programs meet the limit again and again in the same memory", async () => {
  const greedy = [
    "(let loop ((all '())) (loop (cons all all)))",
    "(let loop ((all '())) (loop (cons (make-vector 300000) all)))",
    '(let loop ((text "a")) (loop (string-append text text)))',
    "(let ((port (open-output-string))) (let loop () (display (make-string 9999) port) (loop)))",
  ].map((source) => `${source} ; expect limit: out of memory: the heap is limited to 32 MB\n`);
  const { memoryBytes } = await assertHolds(`;; max-heap: 32M\n${greedy.join("").repeat(4)}`);
  assert.ok(memoryBytes < 256 << 20, `${memoryBytes} bytes`);
});

test("the largest heap fills without ending the engine", async () => {
  await assertHolds(`(let loop ((all '())) (loop (cons (make-vector 1000) all)))
    ; expect limit: out of memory: the heap is limited to 512 MB
    (+ 1 2) ; expect 3`);
});

test("an engine's memory is reused by the next", async () => {
  const engine = await start({ "case.scm": "(length (iota 1000000)) ; expect 1000000" });
  const sizes = Array.from({ length: 12 }, () => {
    assert.deepEqual(engine.runTestFile("case.scm").failures, []);
    return engine.memoryBytes();
  });
  assert.ok(sizes.at(-1) < 1.5 * sizes[0], sizes.join(" "));
});

test("recursion and data may be a million deep", async () => {
  await assertHolds(`(define (nest n) (if (= n 0) '() (list (nest (- n 1)))))
    (equal? (nest 1000000) (nest 1000000)) ; expect #t
    (string-length (call-with-output-string (lambda (port) (write (nest 1000000) port))))
    ; expect 2000002`);
});

const nested = (open, close) => (depth) => `${open.repeat(depth)}1${close.repeat(depth)}`;
const repeated = (open, item, close) => (count) => `${open}${item.repeat(count)}${close}`;
const numbered = (count, text) => Array.from({ length: count }, (_, at) => text(at)).join("");
const DEEP = {
  calls: nested("(+ 1 ", ")"),
  bodies: nested("(let ((x 1)) ", ")"),
  "macro uses": nested("(guard (e (#t 1)) ", ")"),
  loops: nested("(do ((i 0 (+ i 1))) ((= i 1)) ", ")"),
  clauses: repeated("(lambda (x) (cond ", "((x) 1)", "))"),
  alternatives: repeated("(letrec ((x (lambda () 1)) (y (or ", "(car '(1))", "))) y)"),
  templates: repeated("`(", ",car ", ")"),
  definitions: (count) => `(let () ${numbered(count, (at) => `(define x${at} (list 1))`)} 1)`,
  "data for eval": (depth) => `(eval ''${nested("(", ")")(depth)} (interaction-environment))`,
  "CS 61A": (depth) => `#lang cs61a\n${nested("(let ((x 1)) ", ")")(depth)}`,
};

for (const [name, program] of Object.entries(DEEP)) {
  test(`deeply nested ${name} run, or are refused in the ordinary way`, async () => {
    const engine = await start();
    const errorAt = (depth, type = "run") => {
      let reply = engine.respond({ type, source: program(depth) });
      while (reply.state === "running") reply = engine.respond({ type: "resume" });
      return reply.error?.message;
    };
    assert.equal(errorAt(100), undefined);
    for (let depth = 200; depth < 3000; depth *= 1.5) {
      assert.match(errorAt(Math.round(depth)) ?? "ran", /^ran$|nested too deeply/);
      errorAt(Math.round(depth), "check");
    }
    assert.match(errorAt(20_000), /nested too deeply/);
  });
}

test("files and processes give errors that a program can catch", async () => {
  await assertHolds(`(open-output-file "a")
    ; expect error: open-output-file: a browser has no file system: "a"
    (guard (e ((file-error? e) 'caught)) (open-input-file "absent")) ; expect caught
    (directory-list ".") ; expect error: directory-list: a browser has no file system: "."
    (run-process '("ls")) ; expect error: run-process: cannot run ls: operation not supported…
    (get-environment-variables) ; expect ()`);
});

test("the clock and the seeds come from the host", async () => {
  await assertHolds(`(import (srfi 27))
    (< (abs (- (current-second) ${Date.now() / 1000})) 600) ; expect #t
    (let ((start (current-jiffy))) (let wait () (or (> (current-jiffy) start) (wait)))) ; expect #t
    (define (draw)
      (let ((source (make-random-source)))
        (random-source-randomize! source)
        ((random-source-make-integers source) (expt 2 50))))
    (= (draw) (draw)) ; expect #f`);
});

test("a failure in the middle of a call ends the instance, with a message", async () => {
  const engine = await start({
    get "case.scm"() {
      throw new Error("the disk has gone");
    },
  });
  const expected = { message: "the engine has stopped: the disk has gone" };
  assert.throws(() => engine.runTestFile("case.scm"), expected);
  assert.throws(() => engine.respond({ type: "languages" }), expected);
});
