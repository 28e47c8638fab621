// The dialog that shows a word, and corrects its reading and accent.

import * as corrections from "./corrections.js";
import { byId, html, setChildren, showMessage } from "./dom.js";
import { describe } from "./furigana.js";
import { formatValue, isKana, parseValue, soundsOf, splitMorae, toHiragana, UNSTATED } from "./kana.js";
import { drawContour } from "./pitch.js";
import { showProblem } from "./service.js";
import { t } from "./strings.js";

let word; // that the dialog was opened on
let accentPicked; // by the user, since then

const typedReading = () => byId("reading").value.trim();
const typedMorae = () => (isKana(typedReading()) ? splitMorae(typedReading()) : []);
const chosenAccent = () => Number(byId("accents").querySelector(":checked")?.value ?? UNSTATED);

/** Offers each mora of the reading as the nucleus. */
function showAccents(accent) {
  const morae = typedMorae();
  if (accent > morae.length) accent = UNSTATED;
  const choices = morae.length ? [[UNSTATED, t("let jpserve choose")], [0, t("none (flat)")], ...morae.map((mora, i) => [i + 1, mora])] : [];
  setChildren(byId("accents"), choices.map(([value, name]) => {
    const radio = html("input", { type: "radio", name: "accent", value });
    radio.checked = value === accent;
    return html("label", value > 0 ? { lang: "ja" } : {}, radio, name);
  }));
  showPreview();
}

function showPreview() {
  const morae = chosenAccent() === UNSTATED ? [] : typedMorae();
  setChildren(byId("preview"), drawContour(morae.map((text) => ({ text })), chosenAccent(), { particle: true }));
}

/** Opens the dialog on a word of the result, on the surface of a correction, or on nothing. */
export function edit(chosen) {
  [word, accentPicked] = [chosen, false];
  const { surface = "" } = word;
  const start = word.reading ? { kana: toHiragana(word.reading), accent: word.fall } : parseValue(corrections.get(surface) ?? "");
  byId("surface").value = surface;
  byId("reading").value = start.kana;
  showMessage(byId("editor-word"), describe(word));
  showAccents(start.accent);
  showProblem(byId("editor-error"), null);
  byId("editor").showModal();
  byId(surface ? "reading" : "surface").select();
  byId(surface ? "reading" : "surface").focus();
}

/**
 * Returns the value that the dialog stands for. Katakana are sounds, and flat unless marked. Hiragana are a
 * spelling, which furigana needs, but leave the sounds to the service, and the accent too unless they are marked.
 * So hiragana are saved only if katakana would lose the spelling, and the service reads them as is wanted.
 */
async function chosenValue(surface) {
  const reading = typedReading(), spelling = toHiragana(reading), accent = chosenAccent();
  const spelled = isKana(reading) ? formatValue(spelling, accent) : reading;
  const heard = await corrections.hear(surface, spelled); // the service is the judge of a value
  if (accent === UNSTATED) return spelled;
  const unchanged = surface === word.surface && reading === toHiragana(word.reading ?? "");
  const spoken = unchanged ? word.pronunciation : heard.pronunciation, sounds = formatValue(soundsOf(reading, spoken), accent);
  const spellingSuffices = reading === spelling && heard.pronunciation === spoken && (accent > 0 || heard.accent === 0);
  return spellingSuffices && (await corrections.hear(surface, sounds)).reading !== spelling ? spelled : sounds;
}

async function save(event) {
  event.preventDefault();
  const surface = byId("surface").value.trim();
  try {
    const value = await chosenValue(surface);
    if (!byId("editor").open) return; // cancelled meanwhile
    byId("editor").close();
    corrections.set(surface, value, word.surface);
  } catch (error) {
    showProblem(byId("editor-error"), error);
  }
}

/** Wires up the dialog. */
export function handleEditor() {
  // The accent of one reading says nothing of another's.
  byId("reading").addEventListener("input", () => showAccents(accentPicked ? chosenAccent() : UNSTATED));
  byId("accents").addEventListener("change", () => {
    accentPicked = true;
    showPreview();
  });
  byId("editor-form").addEventListener("input", () => showProblem(byId("editor-error"), null));
  byId("editor-form").addEventListener("submit", save);
  byId("cancel").addEventListener("click", () => byId("editor").close());
}
