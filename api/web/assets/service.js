// Calls the service, and words its failures. URLs are relative, so that a path prefix is kept.

import { showMessage } from "./dom.js";
import { japanese, t } from "./strings.js";

const PATIENCE = 15_000; // ms until the status of an answer; the service refuses well before that

let token = "";

export function useToken(value) {
  token = value;
}

/** A failed call, with the fields of the service's problem details. */
class Problem extends Error {
  constructor(fields) {
    super(fields.detail);
    Object.assign(this, fields);
    this.transient = !this.status || [408, 429, 502, 503, 504].includes(this.status);
  }
}

/** Returns the response if it is a success, and otherwise throws a Problem. */
async function call(method, route, body, signal) {
  const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
  const abort = new AbortController(), timer = setTimeout(() => abort.abort(), PATIENCE);
  signal?.addEventListener("abort", () => abort.abort());
  const response = await fetch(route, { method, headers, body: JSON.stringify(body), signal: abort.signal })
    .catch(() => Promise.reject(new Problem({ code: abort.signal.aborted ? "silent" : "unreachable" })))
    .finally(() => clearTimeout(timer));
  if (response.ok) return response;
  throw new Problem({ ...(await response.json().catch(() => ({}))), status: response.status });
}

const json = async (response) => (await response).json().catch(() => Promise.reject(new Problem({ code: "unreachable" })));

export const phonemes = (request, signal) => json(call("POST", "phonemes", request, signal));

export const furigana = (request) => json(call("POST", "furigana", request));

export const info = () => json(call("GET", "info"));

export const words = () => json(call("GET", "user_dict"));

/** Adds a word to the service's dictionary, or replaces the one with a UUID. */
export const saveWord = (word, uuid) => call(uuid ? "PUT" : "POST", `user_dict_word${uuid ? `/${uuid}` : ""}?${new URLSearchParams(word)}`);

export const deleteWord = (uuid) => call("DELETE", `user_dict_word/${uuid}`);

/** What a problem means to the user, by its code and field, or its code alone. */
const WORDING = {
  "unreachable": "The service cannot be reached.",
  "silent": "The service does not answer.",
  "unavailable": "The service is busy, or is shutting down.",
  "timeout": "The text took too long to send.",
  "unauthorized": "The token is wrong.",
  "limit_exceeded": "The text is too long: the service takes {1} bytes at most.",
  "limit_exceeded overrides": "There are too many corrections: the service takes {1} at most.",
  "invalid_text": "The text is malformed.",
  "invalid_field": "The service cannot use one of the values.",
  "invalid_field markup": "SSML cannot hold furigana.",
  "invalid_field overrides": "A word or its reading cannot be used. Write the reading in kana.",
  "limit_exceeded user_dict": "The service's dictionary is full.",
  "forbidden": "This page may not change the service's dictionary. Open it by HTTPS, or give the service a token.",
  "not_saved": "The service could not save its dictionary.",
  "internal": "The service failed. Its log has the cause.",
};

/** Says what went wrong in a call. The service's own words, which are English, follow for those who read that. */
export function explain({ code, field, status, limit, line, message }) {
  const wording = WORDING[`${code} ${field}`] ?? WORDING[code] ?? (status ? "The service answered {0}." : "The page failed.");
  const said = t(wording, status, limit?.toLocaleString());
  if (japanese) return line ? said + t("See line {0}.", line) : said;
  return message ? `${said} (${message})` : said;
}

/** Shows a failed call in an element, or hides the element if error is null. */
export function showProblem(element, error) {
  showMessage(element, error ? explain(error) : "");
  element.title = error?.message ?? "";
}

const shellQuote = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** Returns a command for a POSIX shell that makes the same request. */
export function curlLine(request) {
  const words = ["curl", shellQuote(new URL("phonemes", location.href).href)];
  if (token) words.push('-H "Authorization: Bearer $JPSERVE_TOKEN"');
  words.push("-d", shellQuote(JSON.stringify(request)));
  return words.join(" ");
}
