// The browser's storage, which may be forbidden or full.

const PREFIX = "evlis-playground:";

/** What cannot be stored is kept in memory, for as long as the page lasts. */
export class Store {
  /** @type {Map<string, string>} */
  #unstored = new Map();
  /** @type {Storage | undefined} */
  #storage;

  /** @param {"localStorage" | "sessionStorage"} [name] Without one, nothing is stored. */
  constructor(name) {
    try {
      this.#storage = name && window[name];
    } catch {
      // The user has forbidden it.
    }
  }

  /**
   * Whether closing the page would lose the key's value.
   * @param {string} key
   */
  isUnstored(key) {
    return this.#unstored.has(key);
  }

  keys() {
    const stored = Object.keys(this.#storage ?? {}).filter((key) => key.startsWith(PREFIX));
    return [
      ...new Set([...stored.map((key) => key.slice(PREFIX.length)), ...this.#unstored.keys()]),
    ];
  }

  /**
   * Gives nothing if the key is missing, or its text is not JSON.
   * @param {string} key
   */
  read(key) {
    try {
      return JSON.parse(this.#unstored.get(key) ?? this.#storage?.getItem(PREFIX + key) ?? "");
    } catch {
      return undefined;
    }
  }

  /**
   * @param {string} key
   * @param {unknown} value
   */
  write(key, value) {
    const text = JSON.stringify(value);
    this.#unstored.set(key, text);
    try {
      this.#storage?.setItem(PREFIX + key, text);
      if (this.#storage) this.#unstored.delete(key);
    } catch {
      // It is full.
    }
  }

  /** @param {string} key */
  remove(key) {
    this.#unstored.delete(key);
    this.#storage?.removeItem(PREFIX + key);
  }
}
