// The user's corrections: their storage and their list.

import { byId, download, html, setChildren } from "./dom.js";
import { withFalls } from "./pitch.js";
import { phonemes } from "./service.js";
import { t } from "./strings.js";

const STORAGE_KEY = "jpserve.corrections";

let corrections = load(); // surface to value
let onChange, onEdit;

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

/** Returns the value that a surface has been given, or undefined. */
export const get = (surface) => corrections.get(surface);

/** Adds a correction, in place of any of the surface replaced. */
export function set(surface, value, replaced = surface) {
  if (replaced !== surface) corrections.delete(replaced);
  corrections.set(surface, value);
  commit();
}

/** Removes a correction. */
export function remove(surface) {
  corrections.delete(surface);
  commit();
}

/** Returns the word that the service makes of a surface with a value. */
export async function hear(surface, value) {
  const { words } = withFalls(await phonemes({ text: surface, overrides: { [surface]: value }, detail: true }));
  const whole = (field) => words.map((word) => word[field]).join("");
  return { ...words[0], reading: whole("reading"), pronunciation: whole("pronunciation") };
}

function showList() {
  setChildren(byId("corrections"), [...corrections].map(([surface, value]) => {
    const change = html("button", { type: "button" }, `${surface} → ${value}`);
    change.addEventListener("click", () => onEdit({ surface }));
    const cross = html("button", { type: "button", "aria-label": t("Remove the correction of {0}", surface) }, "×");
    cross.addEventListener("click", () => {
      remove(surface);
      byId("add").focus();
    });
    return html("li", {}, change, cross);
  }));
  byId("download").disabled = byId("publish").disabled = corrections.size === 0;
}

/** Wires up the list. changed is called after each change, and edit with a word that the user wants to correct. */
export function start(changed, edit) {
  [onChange, onEdit] = [changed, edit];
  byId("add").addEventListener("click", () => edit({}));
  byId("download").addEventListener("click", () => download("corrections.json", `${JSON.stringify(overrides(), null, 2)}\n`));
  addEventListener("storage", () => { // another tab has changed them
    corrections = load();
    showList();
    onChange();
  });
  showList();
}
