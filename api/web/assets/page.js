// Keeps the page in step with the text, the options and the corrections.

import * as corrections from "./corrections.js";
import { byId, setChildren, showMessage } from "./dom.js";
import { showDoubts } from "./doubts.js";
import { acceptFiles } from "./file.js";
import { handleKeys, showFurigana } from "./furigana.js";
import { drawPhrase } from "./pitch.js";
import * as service from "./service.js";
import { abridge, withoutMarkup } from "./spoken.js";
import { t, translatePage } from "./strings.js";

const TYPING_PAUSE = 60; // ms
const menus = document.querySelectorAll("main select");

let pending; // aborts the conversion under way

/** Returns the request that the page stands for, without the options that are at their defaults. */
function currentRequest() {
  const request = { text: byId("text").value.toWellFormed?.() ?? byId("text").value };
  for (const menu of menus) {
    if (menu.selectedIndex > 0) request[menu.id] = menu.value;
  }
  return { ...request, overrides: corrections.overrides() };
}

async function update() {
  pending?.abort();
  const { signal } = (pending = new AbortController());
  try {
    const request = currentRequest();
    byId("curl").textContent = service.curlLine(request);
    const [analysis, output] = await Promise.all([
      service.phonemes({ ...request, format: "ruby", detail: true }, signal),
      service.phonemes(request, signal),
    ]);
    if (!signal.aborted) show(request, analysis, output);
  } catch (error) {
    if (!signal.aborted) showFailure(error);
  }
}

function show(request, analysis, output) {
  showFailure(null);
  const start = abridge(analysis), whole = start === analysis;
  const { text, result } = whole && !request.markup && !request.urls ? { text: request.text, result: analysis } : withoutMarkup(start);
  showFurigana(byId("furigana"), text, result, corrections.edit);
  const characters = [...text];
  showDoubts(byId("doubts"), result.words.map((word) => ({ ...word, surface: characters.slice(word.start, word.end).join("") })), corrections.set);
  setChildren(byId("pitch"), result.accent_phrases.flatMap(drawPhrase));
  byId("abridged").hidden = whole;
  const unread = [...new Set(analysis.unread.map((span) => span.text))];
  byId("unread").textContent = unread.length ? t("Not read: {0}", unread.join("  ")) : "";
  byId("output").textContent = output.phonemes;
}

function showFailure(error) {
  const needsToken = error?.status === 401;
  byId("sign-in").hidden = !needsToken;
  showMessage(byId("error"), !error || (needsToken && !byId("token").value) ? "" : service.explain(error));
  document.body.classList.toggle("stale", Boolean(error));
}

async function copy(button) {
  const source = byId(button.dataset.copy);
  let copied = true;
  try {
    await navigator.clipboard.writeText(source.textContent);
  } catch {
    // There is no clipboard API over plain HTTP to another machine.
    getSelection().selectAllChildren(source);
    copied = document.execCommand("copy");
  }
  button.textContent = byId("announce").textContent = t(copied ? "Copied" : "Selected");
  setTimeout(() => {
    button.textContent = t("Copy");
    byId("announce").textContent = "";
  }, 1500);
}

function openText(text, markup) {
  byId("text").value = text;
  byId("text").rows = Math.min(Math.max(text.split("\n").length, 2), 8);
  byId("markup").value = markup;
  update();
}

translatePage();
let typing;
byId("text").addEventListener("input", () => {
  clearTimeout(typing);
  typing = setTimeout(update, TYPING_PAUSE);
});
for (const menu of menus) menu.addEventListener("change", update);
for (const button of document.querySelectorAll("[data-copy]")) button.addEventListener("click", () => copy(button));
byId("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  service.useToken(byId("token").value.trim());
  update();
});
acceptFiles(openText, (message) => showMessage(byId("error"), message));
handleKeys(byId("furigana"));
corrections.start(update);
update();
