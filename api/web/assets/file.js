// Takes a file that is dropped on the page or chosen, and tells its markup.

import { byId } from "./dom.js";
import { t } from "./strings.js";

const MAX_SIZE = 4 << 20; // bytes

const EXTENSIONS = {
  markdown: ["md", "markdown", "mdx"],
  html: ["html", "htm", "xhtml"],
  ssml: ["ssml"],
  subtitles: ["srt", "vtt", "ass", "ssa"],
};

function markupOf(name, text) {
  const extension = name.toLowerCase().split(".").at(-1);
  const named = Object.keys(EXTENSIONS).find((markup) => EXTENSIONS[markup].includes(extension));
  if (named) return named;
  if (text.includes("<speak")) return "ssml";
  return text.includes("［＃") || text.includes("\n底本：") ? "aozora" : "plain";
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
  const hiragana = (text) => text.match(/[ぁ-ん]/g)?.length ?? 0;
  return attempt("utf-8") ?? ["shift_jis", "euc-jp"].map(attempt).filter(Boolean).sort((a, b) => hiragana(b) - hiragana(a))[0];
}

/** Wires up the page. opened is called with a file's text and markup, and failed with a message. */
export function acceptFiles(opened, failed) {
  async function open(file) {
    if (!file) return;
    if (file.size > MAX_SIZE) return failed(t("{0} is too large for this page; use jpserve phonemes.", file.name));
    const bytes = await file.arrayBuffer().catch(() => undefined);
    if (!bytes) return failed(t("{0} cannot be opened.", file.name));
    const text = decode(new Uint8Array(bytes));
    if (text === undefined) return failed(t("{0} is not text in UTF-8, UTF-16, Shift_JIS or EUC-JP.", file.name));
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
