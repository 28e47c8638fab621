// Readings as dictionaries write them: kana, with ' after the accent nucleus.

export const toHiragana = (text) => text.replace(/[ァ-ヶ]/g, (c) => String.fromCharCode(c.charCodeAt(0) - 0x60));

export const isKana = (text) => /^[ぁ-ゖァ-ヺー]+$/.test(text);

export const splitMorae = (kana) => kana.match(/[^ぁぃぅぇぉゃゅょゎァィゥェォャュョヮんっーンッ][ぁぃぅぇぉゃゅょゎァィゥェォャュョヮ]?|./gu) ?? [];

/** Splits a value into its kana and its accent: the nucleus from 1, or 0 for none. */
export function parseValue(value) {
  const mark = value.indexOf("'");
  return { kana: value.replace("'", ""), accent: mark < 0 ? 0 : splitMorae(value.slice(0, mark)).length };
}

export const formatValue = (kana, accent) =>
  splitMorae(kana).map((mora, i) => (i + 1 === accent ? `${mora}'` : mora)).join("");
