// Keeps the page in step with the text, the options and the corrections.

import * as corrections from "./corrections.js";
import { byId, setChildren, showMessage } from "./dom.js";
import { showDoubts } from "./doubts.js";
import { edit, handleEditor } from "./editor.js";
import { acceptFiles, downloadWithFurigana } from "./file.js";
import * as form from "./form.js";
import { handleKeys, showFurigana } from "./furigana.js";
import { handleCopy, pasteable, showCopyable } from "./output.js";
import { drawPhrase, withFalls } from "./pitch.js";
import * as service from "./service.js";
import { abridge, opening, withoutMarkup } from "./spoken.js";
import { t, translatePage } from "./strings.js";
import * as userDict from "./userdict.js";

const FIRST_RETRY = 500, LAST_RETRY = 4000; // ms

let pending; // aborts the conversion under way
let retry, retryDelay = FIRST_RETRY;

const currentRequest = () => ({ ...form.request(), overrides: corrections.overrides() });

/** Says whether the results are those of the form: "current", "waiting" or "failed". */
function setState(state) {
  document.body.dataset.state = state;
  for (const button of document.querySelectorAll(".needs-result")) button.disabled = state !== "current";
}

/** Disowns the results, and the request for them. */
function invalidate() {
  pending?.abort();
  clearTimeout(retry);
  if (document.body.dataset.state !== "failed") setState("waiting");
}

async function update() {
  invalidate();
  const { signal } = (pending = new AbortController());
  const request = currentRequest();
  const drawn = { ...request, text: opening(request), format: "ruby", detail: true, split: undefined, max_length: undefined };
  showCopyable("curl", service.curlLine(request));
  try {
    const [analysis, output] = await Promise.all([service.phonemes(drawn, signal), service.phonemes(request, signal)]);
    if (signal.aborted) return;
    show(request, drawn.text, analysis, output);
    showFailure(null);
  } catch (error) {
    if (!signal.aborted) showFailure(error);
  }
}

function show(request, analysed, analysis, output) {
  const full = withFalls(analysis), start = abridge(full), whole = start === full;
  const { text, result } = whole && !request.markup && !request.urls ? { text: analysed, result: full } : withoutMarkup(start);
  showFurigana(byId("words"), text, result, edit);
  const characters = [...text];
  showDoubts(byId("doubts"), result.words.map((word) => ({ ...word, surface: characters.slice(word.start, word.end).join("") })), corrections.set);
  setChildren(byId("pitch"), result.accent_phrases.flatMap(drawPhrase));
  byId("abridged").hidden = whole && analysed === request.text;
  const unread = [...new Set(output.unread.map((span) => span.text))];
  byId("unread").textContent = unread.length ? t("Not read: {0}", unread.join("  ")) : "";
  showCopyable("output", pasteable(request, output));
  userDict.showFor(analysed);
}

/** Shows why there is no result, or with null that there is one. A failure that may pass is tried again. */
function showFailure(error) {
  const needsToken = error?.status === 401, mayPass = Boolean(error?.transient);
  byId("sign-in").hidden = !needsToken;
  service.showProblem(byId("error"), needsToken && !byId("token").value ? null : error);
  byId("retry").hidden = !mayPass;
  setState(error ? "failed" : "current");
  if (mayPass) retry = setTimeout(update, retryDelay);
  retryDelay = mayPass ? Math.min(2 * retryDelay, LAST_RETRY) : FIRST_RETRY;
}

function openDocument(text, markup) {
  form.fill(text, markup);
  update();
}

translatePage();
form.start(invalidate, update);
byId("retry").addEventListener("click", update);
byId("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  service.useToken(byId("token").value.trim());
  update();
});
acceptFiles(openDocument, (message) => showMessage(byId("error"), message));
byId("annotate").addEventListener("click", async () => {
  service.showProblem(byId("error"), await downloadWithFurigana(currentRequest()).then(() => null, (error) => error));
});
handleCopy();
handleEditor();
handleKeys(byId("words"));
corrections.start(update, edit);
userDict.start(update);
addEventListener("pageshow", ({ persisted }) => persisted && update()); // back from another page
update();
