// `tools/bundle.js` gives these their values.

declare const ENGINE_URL: string;
declare const WORKER_SOURCE: string;
declare const KEYWORDS: string[];
declare const LANGUAGES: import("../tools/languages.js").Language[];

declare module "*.css";
