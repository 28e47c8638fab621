// Takes a file that is dropped on the page or chosen, and tells its markup; and gives it back with furigana.

import { byId, download } from "./dom.js";
import { furigana, info } from "./service.js";
import { t } from "./strings.js";

const USUAL_LIMIT = 1 << 20; // bytes in a request, if the service does not say

const EXTENSIONS = {
  markdown: ["md", "markdown", "mkd", "mdx"],
  html: ["html", "htm", "xhtml", "xht"],
  ssml: ["ssml"],
  subtitles: ["srt", "vtt", "ass", "ssa"],
};

let last; // the file that was opened last: {name, text, needsMark}

function markupOf(name, text) {
  const extension = name.toLowerCase().split(".").at(-1);
  const named = Object.keys(EXTENSIONS).find((markup) => EXTENSIONS[markup].includes(extension));
  if (named) return named;
  if (text.includes("<speak")) return "ssml";
  if (/^\s*(<\?[^>]*>\s*)?<(!doctype html|html)\b/i.test(text)) return "html";
  if (/^\s*(WEBVTT\b|\[Script Info\]|\d+\s+[\d:]+[,.]\d+ +--> )/.test(text)) return "subtitles";
  return /［＃|[\r\n]底本[：:]|[\p{sc=Han}々]《[\p{sc=Hiragana}\p{sc=Katakana}ー]+》/u.test(text) ? "aozora" : "plain";
}

/** Returns the text, or undefined if bytes are none. Of two legacy encodings that fit, the one with more hiragana wins. */
function decode(bytes) {
  const attempt = (encoding) => {
    try {
      const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
      return text.includes("\0") ? undefined : text;
    } catch {
      return undefined;
    }
  };
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return attempt("utf-16le");
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return attempt("utf-16be");
  const switchesToKanji = bytes.some((byte, i) => byte === 0x1b && bytes[i + 1] === 0x24); // ESC $, which is valid UTF-8 too
  if (switchesToKanji) return attempt("iso-2022-jp") ?? attempt("utf-8");
  const hiragana = (text) => text.match(/[ぁ-ん]/g)?.length ?? 0;
  return attempt("utf-8") ?? ["shift_jis", "euc-jp"].map(attempt).filter(Boolean).sort((a, b) => hiragana(b) - hiragana(a))[0];
}

/** Wires up the page. opened is called with a file's text and markup, and failed with a message. */
export function acceptFiles(opened, failed) {
  async function open(file) {
    if (!file) return;
    const limit = (await info().catch(() => undefined))?.limits.max_body ?? USUAL_LIMIT;
    const refuse = () => failed(t("{0} is too large: the service takes {1} bytes of UTF-8 at most. Use the jpserve command.", file.name, limit.toLocaleString()));
    if (file.size > 2 * limit) return refuse(); // in any encoding
    const bytes = await file.arrayBuffer().catch(() => undefined);
    if (!bytes) return failed(t("{0} cannot be opened.", file.name));
    const text = decode(new Uint8Array(bytes));
    if (text === undefined) return failed(t("{0} is not text in UTF-8, UTF-16, Shift_JIS, EUC-JP or ISO-2022-JP.", file.name));
    if (new Blob([JSON.stringify({ text })]).size > limit) return refuse();
    last = { name: file.name, text, needsMark: new Blob([text]).size !== file.size };
    opened(text, markupOf(file.name, text));
  }
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return; // dragged text goes into the field as usual
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") open(event.dataTransfer.files[0]);
    });
  }
  byId("open").addEventListener("click", () => byId("file").click());
  byId("file").addEventListener("change", async ({ target }) => {
    await open(target.files[0]);
    target.value = ""; // so that the same file can be chosen again
  });
}

/**
 * Has the browser save the text of a request with furigana. A file that has not been edited keeps its name and
 * line ends. It becomes UTF-8, so unless it was that, a byte-order mark overrules any charset that it declares.
 */
export async function downloadWithFurigana(request) {
  const unedited = last?.text.replace(/\r\n?/g, "\n") === request.text;
  const file = unedited ? last : { name: `text.${EXTENSIONS[request.markup]?.[0] ?? "txt"}`, text: request.text };
  const { text } = await furigana({ ...request, text: file.text });
  download(file.name.replace(/(\.[^.]*)?$/, ".furigana$1"), file.needsMark ? `\ufeff${text}` : text);
}
