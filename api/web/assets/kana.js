// Readings as dictionaries write them: kana, with ' after the accent nucleus.

export const toHiragana = (text) => text.replace(/[ァ-ヶ]/g, (c) => String.fromCharCode(c.charCodeAt(0) - 0x60));

export const toKatakana = (text) => text.replace(/[ぁ-ゖ]/g, (c) => String.fromCharCode(c.charCodeAt(0) + 0x60));

export const isKana = (text) => /^[ぁ-ゖァ-ヺー]+$/.test(text);

export const splitMorae = (kana) => kana.match(/[^ぁぃぅぇぉゃゅょゎァィゥェォャュョヮんっーンッ][ぁぃぅぇぉゃゅょゎァィゥェォャュョヮ]?|./gu) ?? [];

/** The accent of a reading that leaves it to the service: hiragana with no mark. */
export const UNSTATED = -1;

/** Splits a value into its kana and its accent: the nucleus from 1, 0 for flat, or UNSTATED. */
export function parseValue(value) {
  const mark = value.indexOf("'"), kana = value.replace("'", "");
  if (!isKana(kana)) return { kana: value, accent: UNSTATED }; // IPA, or several phrases
  if (mark >= 0) return { kana, accent: splitMorae(value.slice(0, mark)).length };
  return { kana, accent: /^[ぁ-ゖ]/.test(kana) ? UNSTATED : 0 };
}

/** Returns a reading in katakana, as spelled but for the letters that are spoken otherwise: とおりは is トオリワ, and とう is トー. */
export function soundsOf(reading, spoken) {
  const letters = [...toKatakana(reading)];
  return letters.map((letter, i) => (letters.length === spoken.length && "ウイハヘ".includes(letter) ? spoken[i] : letter)).join("");
}

export const formatValue = (kana, accent) =>
  splitMorae(kana).map((mora, i) => (i + 1 === accent ? `${mora}'` : mora)).join("");
