import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
/** The folder that `playground/build` makes. */
export const site = join(root, "target", "playground");
