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
    const width = 8 + 15 * mora.text.length, x = left + width / 2, y = mora.high ? HIGH : LOW;
    left += width;
    points.push(`${x},${y}`);
    shapes.push(
      svg("circle", mora.nucleus ? { cx: x, cy: y, r: 5, class: "nucleus" } : { cx: x, cy: y, r: 3 }),
      svg("text", { x, y: BASELINE, class: mora.devoiced ? "devoiced" : "" }, mora.text),
    );
  }
  if (mark) shapes.push(svg("text", { x: left + MARK_WIDTH / 2, y: BASELINE, class: "mark" }, mark));
  const width = left + (mark ? MARK_WIDTH : 0);
  const label = morae.map((mora) => `${mora.text} ${mora.high ? "高" : "低"}`).join("、");
  return svg("svg", { class: "phrase", width, height: HEIGHT, viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": label },
    svg("polyline", { points: points.join(" ") }), ...shapes);
}

/** Draws morae ({text, devoiced}) whose pitch falls after the one numbered accent, or never for 0. */
export function drawContour(morae, accent, mark = "") {
  const pitched = morae.map((mora, i) => ({ ...mora, high: isHigh(i + 1, accent), nucleus: i + 1 === accent }));
  const pieces = [];
  for (let i = 0; i < pitched.length; i += MORAE_PER_ROW) {
    pieces.push(drawPiece(pitched.slice(i, i + MORAE_PER_ROW), i + MORAE_PER_ROW >= pitched.length ? mark : ""));
  }
  return pieces;
}

/** The service gives a flat phrase its last mora as the accent, though nothing falls within it. */
export const fallOf = (phrase) => (phrase.accent < phrase.moras.length ? phrase.accent : 0);

/** Draws an accent phrase of a result. */
export function drawPhrase(phrase) {
  const morae = phrase.moras.map((mora) => ({ text: mora.text, devoiced: /^[AIUEO]$/.test(mora.vowel) }));
  const mark = phrase.is_interrogative ? "？" : phrase.pause_mora ? "、" : "";
  return drawContour(morae, fallOf(phrase), mark);
}
