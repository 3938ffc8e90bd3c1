// The program on the page: opening one, following its edits, and saying whether it is saved.

import { Editor } from "../editor/editor.js";
import { byId, fieldById, notify, withdraw } from "../view/dom.js";
import { readLink } from "./link.js";
import { findLanguageLine, isSame } from "./program.js";

/** @import { Program } from "./program.js" */
/** @import { Workspace } from "./workspace.js" */

/** @param {string | undefined} name */
const languageNamed = (name) => LANGUAGES.find((language) => language.name === name);

/** @param {Program} program */
const isExample = (program) =>
  languageNamed(program.language)?.examples.some((example) => isSame(example, program));

export class CurrentProgram {
  #workspace;
  #isEmbedded;
  #listener;
  #picker = fieldById("language");
  #input = fieldById("input");
  #hasWarned = false;
  /** The program as it was opened. */
  #original;
  /** What the user was told is wrong with the latest link or program. */
  #complaint = "";

  /**
   * @param {Workspace} workspace
   * @param {boolean} isEmbedded
   * @param {{ onEdit: () => void, onReplace: () => void }} listener
   */
  constructor(workspace, isEmbedded, listener) {
    this.#workspace = workspace;
    this.#isEmbedded = isEmbedded;
    this.#listener = listener;
    this.#original = workspace.program;
    const language = () => this.program.language;
    this.editor = new Editor(byId("editor"), language, (source) => {
      const named = languageNamed(findLanguageLine(source)?.name);
      this.#edit({ source, language: named?.name ?? language() });
    });
    this.#input.oninput = () => this.#edit({ input: this.#input.value });
    this.#picker.append(...LANGUAGES.map(({ name, title }) => new Option(title, name)));
    this.#picker.onchange = () => this.#changeLanguage(this.#picker.value);
  }

  get program() {
    return this.#workspace.program;
  }

  /** Whether leaving the page would lose the user's work. */
  get wouldBeLost() {
    return this.#isEmbedded ? !isSame(this.#original, this.program) : this.#workspace.hasUnsaved;
  }

  /**
   * Shows the program that the address holds, or else the one that the tab has.
   * @param {string} fragment
   */
  async openLink(fragment) {
    const { program, key } = this.#workspace;
    try {
      const linked = await readLink(fragment);
      // After Share, the address holds the user's own program.
      const isOwn = this.#workspace.isReloaded && isSame(linked, program);
      if (linked && !isOwn) return this.#show(linked);
      this.#show(program, key);
    } catch (error) {
      this.#show(program, key);
      this.#complain(/** @type {Error} */ (error).message);
    }
  }

  /**
   * @param {Program} program
   * @param {string} [key] Where it is saved, if it is.
   */
  open(program, key) {
    this.#forgetLink();
    this.#show(program, key);
  }

  /** Brings back the program as it was opened, in an edit that can be undone. */
  reset() {
    const [edited, original] = [this.program, this.#original];
    /** @param {Program} program */
    const restore = ({ language, input }) => {
      this.#input.value = input;
      this.#edit({ language, input });
    };
    if (!isSame(edited, original)) {
      const change = { apply: () => restore(original), revert: () => restore(edited) };
      this.editor.replace(original.source, change);
    }
    this.#listener.onReplace();
    this.editor.focus();
  }

  showWhetherSaved() {
    const { key, isAtRisk } = this.#workspace;
    const unedited = isExample(this.program) ? "Example" : location.hash ? "From a link" : "";
    const state = key ? (isAtRisk ? "Not saved" : "Saved") : unedited;
    byId("saved").textContent = this.#isEmbedded
      ? (languageNamed(this.program.language)?.title ?? "")
      : state;
    byId("saved").classList.toggle("danger", isAtRisk && !this.#isEmbedded);
    if (isAtRisk && !this.#isEmbedded && !this.#hasWarned) {
      this.#hasWarned = true;
      notify("This browser’s storage is full or turned off. To keep your program, use Share.");
    }
  }

  /**
   * @param {Program} program
   * @param {string} [key]
   */
  #show(program, key) {
    const named = languageNamed(findLanguageLine(program.source)?.name);
    const { name } = named ?? languageNamed(program.language) ?? LANGUAGES[0];
    withdraw(this.#complaint);
    if (!named && name !== program.language) {
      this.#complain(
        `This playground has no language “${program.language.slice(0, 40)}”, so it uses ${name}.`,
      );
    }
    const shown = { ...program, language: name };
    if (!isSame(shown, this.program) || key !== this.#workspace.key)
      this.#workspace.open(shown, key);
    this.#original = shown;
    this.editor.open(program.source);
    this.#picker.value = name;
    this.#input.value = program.input;
    this.showWhetherSaved();
    this.#listener.onReplace();
  }

  /** @param {string} message */
  #complain(message) {
    this.#complaint = message;
    notify(message);
  }

  /** @param {Partial<Program>} changes */
  #edit(changes) {
    this.#workspace.edit(changes);
    this.#picker.value = this.program.language;
    this.#forgetLink();
    this.showWhetherSaved();
    this.#listener.onEdit();
  }

  /** @param {string} name */
  #changeLanguage(name) {
    const example = languageNamed(name)?.examples[0];
    if (example && !this.#workspace.key && isExample(this.program)) return this.open(example);
    const line = findLanguageLine(this.program.source);
    this.#edit({ language: name });
    this.editor.changeLanguage(line && { from: line.from, to: line.to, insert: name });
    this.#listener.onReplace();
  }

  /** A link that stayed in the address would replace the user's edits at the next reload. */
  #forgetLink() {
    if (location.hash && !this.#isEmbedded)
      history.replaceState(null, "", location.pathname + location.search);
  }
}
