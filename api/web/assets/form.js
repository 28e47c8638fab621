// The text and the options: the request that they stand for, and their keeping across a reload.

import { byId } from "./dom.js";
import { labelOption } from "./strings.js";

const STORAGE_KEY = "jpserve.form";
const TYPING_PAUSE = 60; // ms
const options = [...document.querySelectorAll("main select, input.option")];
const fields = [byId("text"), byId("known_words"), ...options];

/** Returns the text, and the options that are not at their defaults. */
export function request() {
  const request = { text: byId("text").value.toWellFormed?.() ?? byId("text").value };
  for (const option of options) {
    if (option.selectedIndex > 0) request[option.id] = option.value;
    else if (option.valueAsNumber) request[option.id] = option.valueAsNumber;
  }
  request.known_words = byId("known_words").value.match(/[^\s,、，]+/g) ?? undefined;
  return request;
}

function fitText() {
  byId("text").rows = Math.max(byId("text").value.split("\n", 8).length, 2);
}

/** Puts a document in the form. */
export function fill(text, markup) {
  byId("text").value = text;
  byId("markup").value = markup;
  fitText();
}

function store() {
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(Object.fromEntries(fields.map((field) => [field.id, field.value]))));
  } catch {
    // Storage is turned off, or full.
  }
}

function restore() {
  try {
    const stored = JSON.parse(sessionStorage.getItem(STORAGE_KEY)) ?? {};
    for (const field of fields) {
      field.value = stored[field.id] ?? field.value;
      if (field.selectedIndex < 0) field.selectedIndex = 0; // the service no longer has that choice
    }
  } catch {
    // Storage is turned off, or holds something else.
  }
  fitText();
}

/** Wires up the form. touched is called at each change, and changed once typing has paused. */
export function start(touched, changed) {
  for (const option of options) labelOption(option);
  restore();
  byId("more").open = options.some((option) => byId("more").contains(option) && option.id in request());
  let typing;
  for (const field of fields) {
    field.addEventListener("input", () => {
      touched();
      clearTimeout(typing);
      typing = setTimeout(changed, TYPING_PAUSE);
    });
  }
  // A page that is hidden may be discarded without another event.
  document.addEventListener("visibilitychange", store);
  addEventListener("pagehide", store);
}
