// The user's corrections: their storage, their list, and the dialog that edits one.

import { byId, html, setChildren, showMessage } from "./dom.js";
import { formatValue, isKana, parseValue, splitMorae, toHiragana } from "./kana.js";
import { drawContour } from "./pitch.js";
import { explain, phonemes } from "./service.js";
import { t } from "./strings.js";

const STORAGE_KEY = "jpserve.corrections";

let corrections = load(); // surface to value
let onChange;

function load() {
  try {
    return new Map(JSON.parse(localStorage.getItem(STORAGE_KEY)));
  } catch {
    return new Map(); // storage is turned off, or holds something else
  }
}

function commit() {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify([...corrections]));
  } catch {
    // They still last as long as the page.
  }
  showList();
  onChange();
}

/** Returns the corrections as a request takes them, or undefined if there are none. */
export const overrides = () => (corrections.size ? Object.fromEntries(corrections) : undefined);

function showList() {
  setChildren(byId("corrections"), [...corrections].map(([surface, value]) => {
    const change = html("button", { type: "button" }, `${surface} → ${value}`);
    change.addEventListener("click", () => edit({ surface }));
    const remove = html("button", { type: "button", "aria-label": t("Remove the correction of {0}", surface) }, "×");
    remove.addEventListener("click", () => {
      corrections.delete(surface);
      commit();
      byId("add").focus();
    });
    return html("li", {}, change, remove);
  }));
  byId("download").disabled = corrections.size === 0;
}

function download() {
  const file = new Blob([JSON.stringify(overrides(), null, 2), "\n"], { type: "application/json" });
  const link = html("a", { href: URL.createObjectURL(file), download: "corrections.json" });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const typedReading = () => byId("reading").value.trim();
const chosenAccent = () => Number(byId("accents").querySelector(":checked")?.value ?? 0);

/** Offers each mora of the reading as the nucleus. A reading that is not plain kana is sent as typed. */
function showAccents(accent) {
  const morae = isKana(typedReading()) ? splitMorae(typedReading()) : [];
  if (accent > morae.length) accent = 0;
  setChildren(byId("accents"), [t("none (flat)"), ...morae].map((name, value) => {
    const radio = html("input", { type: "radio", name: "accent", value });
    radio.checked = value === accent;
    return html("label", value ? { lang: "ja" } : {}, radio, name);
  }));
  showPreview();
}

function showPreview() {
  const morae = isKana(typedReading()) ? splitMorae(typedReading()) : [];
  setChildren(byId("preview"), drawContour(morae.map((text) => ({ text })), chosenAccent()));
}

/** Opens the dialog on a word, as it was corrected before or else as it is now read. */
export function edit({ surface = "", reading = "", accent = 0 }) {
  const start = corrections.has(surface) ? parseValue(corrections.get(surface)) : { kana: toHiragana(reading), accent };
  byId("surface").value = surface;
  byId("reading").value = start.kana;
  showAccents(start.accent);
  showMessage(byId("editor-error"), "");
  byId("editor").showModal();
  byId(surface ? "reading" : "surface").select();
  byId(surface ? "reading" : "surface").focus();
}

async function save(event) {
  event.preventDefault();
  const surface = byId("surface").value.trim(), value = formatValue(typedReading(), chosenAccent());
  try {
    await phonemes({ text: surface, overrides: { [surface]: value } }); // the service is the judge of a value
  } catch (error) {
    showMessage(byId("editor-error"), explain(error));
    return;
  }
  byId("editor").close();
  set(surface, value);
}

/** Adds a correction. */
export function set(surface, value) {
  corrections.set(surface, value);
  commit();
}

/** Wires up the list and the dialog. changed is called after each change. */
export function start(changed) {
  onChange = changed;
  byId("add").addEventListener("click", () => edit({}));
  byId("download").addEventListener("click", download);
  byId("reading").addEventListener("input", () => showAccents(chosenAccent()));
  byId("editor-form").addEventListener("input", () => showMessage(byId("editor-error"), ""));
  byId("accents").addEventListener("change", showPreview);
  byId("cancel").addEventListener("click", () => byId("editor").close());
  byId("editor-form").addEventListener("submit", save);
  addEventListener("storage", () => { // another tab has changed them
    corrections = load();
    showList();
    onChange();
  });
  showList();
}
