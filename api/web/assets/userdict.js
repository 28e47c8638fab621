// The service's own dictionary, if it has one: moves the corrections there, and lists its words that the text has.

import * as corrections from "./corrections.js";
import { byId, html, setChildren } from "./dom.js";
import { parseValue, splitMorae, UNSTATED } from "./kana.js";
import * as service from "./service.js";
import { t } from "./strings.js";

const MAX_LISTED = 50;

let words; // [UUID, word] of each; undefined until the service has been asked
let text = "";
let onChange;

const normal = (surface) => surface.normalize("NFKC");

async function load() {
  const isWritable = (await service.info()).dictionaries.some((dictionary) => dictionary.writable);
  words = isWritable ? Object.entries(await service.words()) : [];
  document.body.classList.toggle("writable", isWritable);
}

function showList() {
  const present = words.filter(([, { surface }]) => surface && text.includes(normal(surface))).slice(0, MAX_LISTED);
  setChildren(byId("saved"), present.map(([uuid, { surface, pronunciation, accent_type: accent }]) => {
    const remove = html("button", { type: "button", "aria-label": t("Remove {0} from the service", surface) }, "×");
    remove.addEventListener("click", () => change(() => service.deleteWord(uuid)));
    return html("li", {}, html("span", {}, `${surface} → ${pronunciation} [${accent}]`), remove);
  }));
  byId("saved-count").textContent = t("Words in the service's dictionary: {0}. Those in this text are listed.", words.length.toLocaleString());
}

/** Lists the words that a text has. */
export async function showFor(newText) {
  text = normal(newText);
  if (!words) await load().catch(() => {}); // the next result tries again
  if (words) showList();
}

function wordType({ pos, surface, lemma = surface }) {
  if (/^(動詞|形容詞)/.test(pos) && lemma === surface) return pos.startsWith("動詞") ? "VERB" : "ADJECTIVE";
  return pos.includes("固有名詞") ? "PROPER_NOUN" : "COMMON_NOUN";
}

/** Returns a correction as VOICEVOX's routes take it: as sounds, and with an accent. */
async function asWord(surface, value) {
  const heard = await corrections.hear(surface, value);
  const { kana, accent } = parseValue(value);
  const pronunciation = /^[ァ-ヴー]+$/.test(kana) ? kana : heard.pronunciation;
  const high = splitMorae(pronunciation).slice(0, accent === UNSTATED ? heard.fall : accent);
  const countedTwice = high.filter((mora) => /フ[ャュョ]|シィ/.test(mora)); // by VOICEVOX
  return { surface, pronunciation, accent_type: high.length + countedTwice.length, word_type: wordType(heard) };
}

async function saveCorrections() {
  await load(); // others may have changed it
  for (const [surface, value] of Object.entries(corrections.overrides() ?? {})) {
    // Of several words with this surface, the one in effect is replaced, and stays ahead of the rest.
    const rivals = words.filter(([, word]) => normal(word.surface) === normal(surface)).sort(([, a], [, b]) => b.priority - a.priority);
    const priority = Math.min(Math.max(5, rivals[0]?.[1].priority ?? 0, (rivals[1]?.[1].priority ?? 0) + 1), 10);
    await service.saveWord({ ...(await asWord(surface, value)), priority }, rivals[0]?.[0]);
    corrections.remove(surface);
  }
}

async function change(work) {
  byId("publish").inert = true;
  service.showProblem(byId("save-error"), await work().then(() => null, (error) => error));
  byId("publish").inert = false;
  byId("add").focus();
  words = undefined;
  onChange();
}

/** Wires up the button. changed is called after each change. */
export function start(changed) {
  onChange = changed;
  byId("publish").addEventListener("click", () => change(saveCorrections));
}
