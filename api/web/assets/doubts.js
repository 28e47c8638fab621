// Lists the doubtful words of a result, each with a button for every other reading.

import { byId, html, setChildren } from "./dom.js";
import { t } from "./strings.js";

const DOUBTFUL = 0.9, WORTH_OFFERING = 0.005;

/** Reports whether a word that was read may well be misread. */
export const isDoubtful = (word) => Boolean(word.reading) && word.confidence < DOUBTFUL;

/** Fills list. choose is called with a surface and the reading that was picked for it. */
export function showDoubts(list, words, choose) {
  const focused = [...list.children].findIndex((item) => item.contains(document.activeElement));
  const distinct = new Map(words.filter(isDoubtful).map((word) => [`${word.surface}\n${word.reading}`, word]));
  setChildren(list, [...distinct.values()].map(({ surface, reading, confidence, alternatives = [] }) => {
    const buttons = alternatives.filter((other) => other.confidence >= WORTH_OFFERING).map((other) => {
      const button = html("button", { type: "button", "aria-label": t("Read {0} as {1}", surface, other.reading) }, other.reading);
      button.addEventListener("click", () => choose(surface, other.reading));
      return button;
    });
    return html("li", {}, html("span", { title: t("{0} % sure", Math.round(100 * confidence)) }, `${surface}（${reading}?）`), ...buttons);
  }));
  if (focused < 0) return;
  // The keyboard goes on to the next doubt, or else back to the words.
  const next = [...list.children].slice(focused).map((item) => item.querySelector("button")).find(Boolean);
  (next ?? list.querySelector("button") ?? byId("words").querySelector('[tabindex="0"]'))?.focus();
}
