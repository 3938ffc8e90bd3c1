// The saved programs, and the one that this tab shows. `docs/playground.md` gives the format.
//
// A saved program is replaced only by an edit of that very text. An example, a link, and a text
// that another tab has changed are each saved as a new program.

import { asProgram, isSame } from "./program.js";

/** @import { Program } from "./program.js" */
/** @import { Store } from "./store.js" */
/** @typedef {{ key: string, program: Program, modified: number }} Saved */

const VERSION = 1;
const SAVED = "program:";
const TAB = "tab";

/** @param {any} record */
const programIn = (record) => (record?.version === VERSION ? asProgram(record) : undefined);

export class Workspace {
  /**
   * Where the program is saved. It has no key until it is first edited.
   * @type {string | undefined}
   */
  key;
  #modified = 0;
  #shelf;
  #tab;

  /**
   * @param {Store} shelf Is shared by all tabs.
   * @param {Store} tab Lasts through a reload.
   * @param {Program} welcome Is for a first visit.
   */
  constructor(shelf, tab, welcome) {
    this.#shelf = shelf;
    this.#tab = tab;
    this.program = welcome;
    const record = tab.read(TAB);
    const shown = programIn(record);
    const [latest] = this.list();
    /** Whether the tab showed a program before this page was loaded. */
    this.isReloaded = shown !== undefined;
    if (shown) {
      this.open(shown, typeof record.key === "string" ? record.key : undefined);
      this.keepOwnText();
    } else if (latest) {
      this.open(latest.program, latest.key);
    }
  }

  /** Whether the program could not be saved. */
  get isAtRisk() {
    return this.key !== undefined && this.#shelf.isUnstored(this.key);
  }

  /** Whether any program could not be saved. */
  get hasUnsaved() {
    return this.#keys().some((key) => this.#shelf.isUnstored(key));
  }

  /** @returns {Saved[]} The latest first. */
  list() {
    const saved = this.#keys().flatMap((key) => {
      const record = this.#shelf.read(key);
      const program = programIn(record);
      return program ? [{ key, program, modified: Number(record.modified) || 0 }] : [];
    });
    return saved.sort((a, b) => b.modified - a.modified);
  }

  /** How many saved programs are damaged, or of another version. They are left as they are. */
  countUnreadable() {
    return this.#keys().length - this.list().length;
  }

  /**
   * @param {Program} program
   * @param {string} [key]
   */
  open(program, key) {
    this.program = program;
    this.key = key;
    this.#modified = Number(key && this.#shelf.read(key)?.modified) || 0;
    this.#remember();
  }

  /** @param {Partial<Program>} changes */
  edit(changes) {
    const key = this.#isOnShelf() ? this.key : undefined;
    this.program = { ...this.program, ...changes };
    this.#modified = Date.now();
    this.#save(key);
  }

  /** Saves this tab's text as a program of its own, if another tab has replaced it. */
  keepOwnText() {
    if (this.key === undefined || this.#isOnShelf()) return;
    const twin = this.list().find((saved) => isSame(saved.program, this.program));
    if (twin) this.open(this.program, twin.key);
    else this.#save(undefined);
  }

  /** @param {string} key */
  remove(key) {
    this.#shelf.remove(key);
    if (key === this.key) this.open(this.program);
  }

  /** Follows a change that another tab has made. */
  refresh() {
    if (this.key && !this.#keys().includes(this.key)) this.open(this.program);
    this.keepOwnText();
  }

  #keys() {
    return this.#shelf.keys().filter((key) => key.startsWith(SAVED));
  }

  #isOnShelf() {
    return this.key !== undefined && isSame(programIn(this.#shelf.read(this.key)), this.program);
  }

  /** @param {string | undefined} key */
  #save(key) {
    this.key = key ?? SAVED + crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
    const record = { version: VERSION, ...this.program, modified: this.#modified };
    this.#shelf.write(this.key, record);
    this.#remember();
  }

  #remember() {
    // A stale record would bring back an old text at the next reload.
    this.#tab.remove(TAB);
    this.#tab.write(TAB, { version: VERSION, ...this.program, key: this.key });
  }
}
