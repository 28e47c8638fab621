// Shows the words of a detailed result in the ruby format, each one a button.

import { byId, html, setChildren } from "./dom.js";
import { isDoubtful } from "./doubts.js";
import { splitMorae } from "./kana.js";
import { t } from "./strings.js";

const CORRECTED = ["override", "hint", "trie"];

/** Finds where in characters each <ruby> of markup lies: a map from its start to {end, reading}. */
function locateRuby(markup, characters) {
  const parsed = new DOMParser().parseFromString(`<div>${markup}</div>`, "text/html"); // inert: nothing in it runs or loads
  const spans = new Map();
  let next = 0;
  for (const node of parsed.body.firstChild.childNodes) {
    const reading = node.querySelector?.("rt")?.textContent;
    let start;
    for (const character of (reading ? node.firstChild : node).textContent) {
      const at = characters.indexOf(character, next); // the markup may leave out a hint's brackets
      if (at < 0) continue;
      start ??= at;
      next = at + 1;
    }
    if (reading && start !== undefined) spans.set(start, { end: next, reading });
  }
  return spans;
}

/** Joins words that share a stretch of text or a ruby, such as the parts of a number. */
function joinWords(result, rubies) {
  const joined = [];
  let reach = 0;
  for (const word of result.words) {
    const last = joined.at(-1);
    if (last && (word.start < reach || word.start === word.end)) {
      if (!last.fall && word.fall) last.fall = splitMorae(last.reading).length + word.fall;
      last.end = Math.max(last.end, word.end);
      last.reading += word.reading;
      last.pronunciation += word.pronunciation;
      last.confidence = Math.min(last.confidence, word.confidence);
    } else {
      joined.push({ ...word });
    }
    for (let at = word.start; at < word.end; at++) reach = Math.max(reach, rubies.get(at)?.end ?? 0);
  }
  return joined;
}

function annotate(characters, rubies, start, end) {
  const nodes = [];
  for (let at = start; at < end; ) {
    const ruby = rubies.get(at);
    let stop = ruby?.end ?? at + 1;
    while (!ruby && stop < end && !rubies.has(stop)) stop++;
    const text = characters.slice(at, stop).join("");
    nodes.push(ruby ? html("ruby", {}, text, html("rt", {}, ruby.reading)) : text);
    at = stop;
  }
  return nodes;
}

/** Says what a dictionary would of a word: its dictionary form with reading and accent, and its part of speech. */
export function describe({ lemma, lemma_reading: reading, accent, pos }) {
  if (!lemma) return "";
  const parts = [t("Dictionary form: {0}", lemma === reading ? lemma : `${lemma}（${reading}）`)];
  if (accent !== undefined) parts.push(accent ? t("accent {0}", accent) : t("accent 0, flat"));
  return [...parts, pos.split(",")[0]].join(" · ");
}

/** Fills container with a result that has been through withFalls. choose is called with a word that is picked. */
export function showFurigana(container, text, result, choose) {
  const characters = [...text], rubies = locateRuby(result.phonemes, characters);
  const unread = new Uint8Array(characters.length);
  for (const { start, end } of result.unread) unread.fill(1, start, end);
  const focused = [...container.querySelectorAll(".word")].indexOf(document.activeElement);

  const nodes = [], buttons = [];
  let shown = 0;
  for (const word of joinWords(result, rubies)) {
    const isUnread = unread.subarray(word.start, word.end).includes(1);
    if (!word.reading && !isUnread) continue;
    const surface = characters.slice(word.start, word.end).join("");
    const button = html("span", {
      class: `word${isUnread ? " unread" : ""}${CORRECTED.includes(word.source) ? " corrected" : ""}${isDoubtful(word) ? " doubtful" : ""}`,
      role: "button", tabindex: -1, "aria-haspopup": "dialog",
      title: isUnread ? t("Not read") : `${word.pos} (${word.source})`,
    }, ...annotate(characters, rubies, word.start, word.end));
    button.addEventListener("click", () => choose({ ...word, surface }));
    for (const type of ["pointerenter", "focus"]) button.addEventListener(type, () => (byId("about").textContent = describe(word)));
    nodes.push(characters.slice(shown, word.start).join(""), button);
    buttons.push(button);
    shown = word.end;
  }
  byId("about").textContent = "";
  setChildren(container, [...nodes, characters.slice(shown).join("")]);

  const current = buttons[Math.min(Math.max(focused, 0), buttons.length - 1)];
  current?.setAttribute("tabindex", 0);
  if (focused >= 0) current?.focus();
}

/** Makes the words one stop of the Tab key, with the arrow keys to move among them. */
export function handleKeys(container) {
  container.addEventListener("keydown", (event) => {
    const words = [...container.querySelectorAll(".word")], at = words.indexOf(event.target);
    const target = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: words.length - 1 }[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Enter" || event.key === " ") event.target.click();
    else if (target !== undefined) words[target]?.focus();
    else return;
    event.preventDefault();
  });
  container.addEventListener("focusin", (event) => {
    container.querySelector('[tabindex="0"]')?.setAttribute("tabindex", -1);
    event.target.setAttribute("tabindex", 0);
  });
}
