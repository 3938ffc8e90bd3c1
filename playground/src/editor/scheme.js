// Colours and brackets. Mistakes are for the engine to find, so this accepts any text.

import { bracketMatching, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { element } from "../view/dom.js";

/** @import { StringStream } from "@codemirror/language" */
/** @typedef {{ isInString: boolean, commentDepth: number }} State */

const keywords = new Set(KEYWORDS);
const NUMBER = /^(#[ei])?(#[xbo][-+]?[\da-f/]+|[-+]?(\.?\d[\d./]*(e[-+]?\d+)?|(inf|nan)\.0))$/i;

/** @type {(stream: StringStream, state: State) => string | null} */
function token(stream, state) {
  if (state.commentDepth > 0 || stream.match("#|", false)) return blockComment(stream, state);
  if (state.isInString || stream.eat('"')) {
    stream.match(/^([^"\\]|\\.?)*/);
    state.isInString = !stream.eat('"');
    return "string";
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^;\s*expect( .*|$)/)) return "labelName";
  if (stream.match(/^(;.*|#;)/)) return "comment";
  if (stream.match(/^(#lang .*|#!\S*)/)) return "meta";
  if (stream.match(/^#\\.\w*/u)) return "string";
  if (stream.eat(/[()[\]{}]/)) return "punctuation";
  const isQuoted = stream.eat("'");
  if (!stream.match(/^(\|[^|]*\||[^\s()[\]{}";'`,])+/) && !isQuoted) stream.next();
  const word = stream.current();
  if (isQuoted || /^#(t|f|true|false|:.*)$/.test(word)) return "atom";
  if (NUMBER.test(word)) return "number";
  return keywords.has(word.toLowerCase()) || word === "else" ? "keyword" : null;
}

/** @type {(stream: StringStream, state: State) => string} */
function blockComment(stream, state) {
  do {
    if (stream.match("#|")) state.commentDepth += 1;
    else if (stream.match("|#")) state.commentDepth -= 1;
    else stream.next();
  } while (state.commentDepth > 0 && !stream.eol());
  return "comment";
}

const language = StreamLanguage.define({
  startState: () => ({ isInString: false, commentDepth: 0 }),
  token,
  // Bracket matching needs each bracket to be a token of its own.
  mergeTokens: false,
  languageData: { commentTokens: { line: ";;" }, wordChars: "-?!*<>=/+" },
});

export const scheme = [language, syntaxHighlighting(classHighlighter), bracketMatching()];

/**
 * The text in the editor's colours.
 * @param {string} text
 */
export function highlight(text) {
  const code = element("code");
  highlightCode(
    text,
    language.parser.parse(text),
    classHighlighter,
    (piece, classes) => code.append(element("span", classes, piece)),
    () => code.append("\n"),
  );
  return code;
}
