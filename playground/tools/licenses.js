// The licences of all that is in the folder: Evlis, the bundled packages and the engine's crates.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** @typedef {{ name: string, license: string, folder: string }} Part */

/**
 * @param {string} root The repository.
 * @param {string[]} inputs The bundle's source files, relative to `playground/`.
 */
export function gatherLicenses(root, inputs) {
  const parts = [
    { name: "Evlis", license: "MIT", folder: root },
    ...packages(root, inputs),
    ...crates(root),
  ];
  /** @type {Map<string, string[]>} */
  const users = new Map();
  for (const { name, license, folder } of parts) {
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
    for (const text of texts.length > 0 ? texts : [`Licensed under ${license}.`]) {
      users.set(text, [...(users.get(text) ?? []), name]);
    }
  }
  const rule = "=".repeat(80);
  return Array.from(
    users,
    ([text, names]) => `${rule}\n${names.join("\n")}\n${rule}\n\n${text}\n\n`,
  ).join("");
}

/** @type {(root: string, inputs: string[]) => Part[]} */
function packages(root, inputs) {
  const paths = inputs.flatMap(
    (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
  );
  return [...new Set(paths)].sort().map((path) => {
    const folder = join(root, "playground", path);
    const { name, version, license } = JSON.parse(
      readFileSync(join(folder, "package.json"), "utf8"),
    );
    return { name: `${name} ${version}`, license, folder };
  });
}

/** @type {(root: string) => Part[]} */
function crates(root) {
  /** @param {string} words */
  const cargo = (words) =>
    execFileSync("cargo", words.split(" "), { cwd: root, encoding: "utf8", maxBuffer: 1 << 26 });
  const target = "wasm32-unknown-unknown";
  const tree = cargo(
    `tree -q -p evlis-web --target ${target} -e normal,no-proc-macro --prefix none`,
  );
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  /** @type {{ packages: Record<string, string>[] }} */
  const metadata = JSON.parse(cargo(`metadata -q --format-version 1 --filter-platform ${target}`));
  return metadata.packages
    .filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .map((it) => ({
      name: `${it.name} ${it.version}`,
      license: it.license,
      folder: dirname(it.manifest_path),
    }));
}
