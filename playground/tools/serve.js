// `playground/build --serve [PORT]`.

import { serve } from "./server.js";

try {
  const { url } = await serve(Number(process.argv[2]));
  console.log(`The playground is at ${url} (Ctrl-C ends the server)`);
} catch (error) {
  console.error(`error: cannot serve the playground: ${/** @type {Error} */ (error).message}`);
  process.exit(1);
}
