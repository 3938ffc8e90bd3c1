// Serves the playground's folder on the loopback interface.

import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { site } from "./paths.js";

/**
 * There is no type for `.wasm`, since many servers have none, and the page must not need one.
 * @type {Record<string, string>}
 */
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".txt": "text/plain; charset=utf-8",
};

/**
 * @param {number} port Is 0 for any that is free.
 * @param {string} [path] Where the folder appears.
 */
export async function serve(port, path = "/") {
  const server = createServer((request, response) => {
    const [wanted] = (request.url ?? "").split("?");
    const name = readdirSync(site).find(
      (file) => path + file === wanted.replace(/\/$/, "/index.html"),
    );
    if (!name) return void response.writeHead(404).end("Not found\n");
    response.writeHead(200, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" });
    response.end(readFileSync(join(site, name)));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { server, url: `http://127.0.0.1:${address.port}${path}` };
}
