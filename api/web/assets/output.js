// Shows the output and the curl line, and copies them.

import { byId } from "./dom.js";
import { t } from "./strings.js";

const SHOWN = 20_000; // characters; a browser takes seconds to lay out a book
const contents = new Map(); // the whole text of each box, by its id

/** Shows text in a box, or the start of a long one. */
export function showCopyable(id, text) {
  contents.set(id, text);
  byId(id).textContent = text.length > SHOWN ? `${text.slice(0, SHOWN)}…\n${t("(Copy takes the rest too.)")}` : text;
}

/** Returns a result as one would paste it: a line for each chunk, and no run of blank lines where markup stood. */
export function pasteable({ markup, format }, { phonemes, chunks }) {
  if (chunks) return chunks.map((chunk) => chunk.phonemes.trim()).filter(Boolean).join("\n");
  if (!markup || (markup === "html" && format === "ruby")) return phonemes;
  return phonemes.replace(/^\n+/, "").replace(/\n{3,}/g, "\n\n");
}

async function copy(button) {
  const id = button.dataset.copy;
  let copied = true;
  try {
    await navigator.clipboard.writeText(contents.get(id));
  } catch {
    // There is no clipboard API over plain HTTP to another machine.
    byId(id).textContent = contents.get(id);
    getSelection().selectAllChildren(byId(id));
    copied = document.execCommand("copy");
  }
  button.textContent = byId("announce").textContent = t(copied ? "Copied" : "Selected");
  setTimeout(() => {
    button.textContent = t("Copy");
    byId("announce").textContent = "";
  }, 1500);
}

/** Wires up the Copy buttons. */
export function handleCopy() {
  for (const button of document.querySelectorAll("[data-copy]")) button.addEventListener("click", () => copy(button));
}
