// Makes of a detailed result in the ruby format what the page draws.

const MAX_WORDS = 2000, MAX_PHRASES = 500, MAX_CHARACTERS = 30_000;
const ESCAPES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&#34;": '"', "&#39;": "'" };

/**
 * Returns {text, result} without the markup of what was sent, and with offsets into that text. It is
 * built from the words, whose ruby is always escaped; the phonemes of an HTML document are not.
 */
export function withoutMarkup(result) {
  const words = [], unread = [], parts = [];
  let at = 0, next = 0;
  for (const word of result.words) {
    if (!word.phonemes || (word.phonemes === "\n" && (parts.at(-1) ?? "\n") === "\n")) continue;
    const part = word.phonemes.replace(/<rt>.*?<\/rt>|<\/?ruby>/g, "").replace(/&[#\w]+;/g, (escape) => ESCAPES[escape]);
    const span = { start: at, end: (at += [...part].length) };
    while (result.unread[next]?.end <= word.start) next++;
    if (result.unread[next]?.start < word.end) unread.push(span);
    words.push({ ...word, ...span });
    parts.push(part);
  }
  return { text: parts.join(""), result: { ...result, phonemes: words.map((word) => word.phonemes).join(""), words, unread } };
}

/** Returns the start of a result that is too long to draw, or else the result itself. */
export function abridge(result) {
  if (result.words.length <= MAX_WORDS) return result;
  return { ...result, words: result.words.slice(0, MAX_WORDS), accent_phrases: result.accent_phrases.slice(0, MAX_PHRASES) };
}

/** Returns as much of a request's text as is worth analysing for the drawing. Part of an SSML document would be malformed. */
export function opening({ text, markup }) {
  if (text.length <= MAX_CHARACTERS || markup === "ssml") return text;
  return text.slice(0, MAX_CHARACTERS).replace(/[\ud800-\udbff]$/, "");
}
