// Draws the pitch of Tokyo speech over the morae.

import { svg } from "./dom.js";

const HIGH = 8, LOW = 26, BASELINE = 55, HEIGHT = 62;
const MARK_WIDTH = 18;
const MORAE_PER_ROW = 12; // a longer phrase is drawn in pieces, which can wrap on a phone

/** The first mora is low unless it is the nucleus; all after the nucleus are low. */
function isHigh(position, accent) {
  if (position === 1) return accent === 1;
  return accent === 0 || position <= accent;
}

function drawPiece(morae, mark) {
  const shapes = [], points = [];
  let left = 0;
  for (const mora of morae) {
    const width = 8 + 15 * Math.max(mora.text.length, 1), x = left + width / 2, y = mora.high ? HIGH : LOW;
    left += width;
    if (!mora.text) { // where a particle would be
      shapes.unshift(svg("polyline", { class: "particle", points: [...points.slice(-1), `${x},${y}`].join(" ") }));
      shapes.push(svg("circle", { cx: x, cy: y, r: 2, class: "particle" }));
      left -= mark ? width : 0;
      continue;
    }
    points.push(`${x},${y}`);
    shapes.push(
      svg("circle", mora.nucleus ? { cx: x, cy: y, r: 5, class: "nucleus" } : { cx: x, cy: y, r: 3 }),
      svg("text", { x, y: BASELINE, class: mora.devoiced ? "devoiced" : "" }, mora.text),
    );
  }
  if (mark) shapes.push(svg("text", { x: left + MARK_WIDTH / 2, y: BASELINE, class: "mark" }, mark));
  const width = left + (mark ? MARK_WIDTH : 0);
  const label = morae.map((mora) => `${mora.text || "助詞"} ${mora.high ? "高" : "低"}`).join("、");
  return svg("svg", { class: "phrase", width, height: HEIGHT, viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": label },
    svg("polyline", { points: points.join(" ") }), ...shapes);
}

/**
 * Draws morae ({text, devoiced}) whose pitch falls after the one numbered accent, or never for 0.
 * With particle, a dotted line shows the pitch that one would have after them.
 */
export function drawContour(morae, accent, { mark = "", particle = false }) {
  const pitched = (mora, i) => ({ ...mora, high: isHigh(i + 1, accent), nucleus: i + 1 === accent });
  const all = [...morae, { text: "" }].map(pitched), pieces = [];
  for (let i = 0; i < morae.length; i += MORAE_PER_ROW) {
    const isLast = i + MORAE_PER_ROW >= morae.length;
    const end = isLast ? morae.length + Number(particle) : i + MORAE_PER_ROW;
    pieces.push(drawPiece(all.slice(i, end), isLast ? mark : ""));
  }
  return pieces;
}

const isNominal = (word) => /^(名詞|接頭詞)/.test(word?.pos ?? "");

/**
 * Returns a result whose phrases and words each have `fall`: the mora after which the pitch falls, or 0.
 * The service gives a phrase with no fall inside it its last mora as the accent, so 花 and 鼻 look
 * alike. Where such a phrase ends in a noun that is no part of a compound, the noun's own accent decides,
 * and the phrase has `particle` set.
 */
export function withFalls(result) {
  const phrases = result.accent_phrases.map((phrase) => ({ ...phrase, fall: phrase.accent < phrase.moras.length ? phrase.accent : 0 }));
  const morae = phrases.flatMap((phrase) => phrase.moras.map(({ text }, i) => ({ text, phrase, position: i + 1 })));
  let next = 0;
  const words = result.words.map((word, i) => {
    const first = next;
    for (let letters = word.pronunciation.length; letters > 0 && next < morae.length; ) letters -= morae[next++].text.length;
    const own = morae.slice(first, next), { phrase, position } = own.at(-1) ?? {};
    const isLemma = word.accent !== undefined && word.lemma_reading === word.reading;
    const standsAlone = own[0]?.position === 1 || !isNominal(result.words[i - 1]);
    if (isLemma && isNominal(word) && standsAlone && phrase?.fall === 0 && position === phrase.moras.length) {
      phrase.particle = word.accent === 0 || word.accent === own.length;
      if (word.accent === own.length) phrase.fall = position;
    }
    return { ...word, fall: isLemma ? word.accent : own.findIndex((mora) => mora.position === mora.phrase.fall) + 1 };
  });
  return { ...result, words, accent_phrases: phrases };
}

/** Draws an accent phrase that has been through withFalls. */
export function drawPhrase(phrase) {
  const morae = phrase.moras.map((mora) => ({ text: mora.text, devoiced: /^[AIUEO]$/.test(mora.vowel) }));
  const mark = phrase.is_interrogative ? "？" : phrase.pause_mora ? "、" : "";
  return drawContour(morae, phrase.fall, { mark, particle: Boolean(phrase.particle) });
}
