// Calls the service. URLs are relative, so that a path prefix is kept.

import { t } from "./strings.js";

let token = "";

export function useToken(value) {
  token = value;
}

/** A refusal by the service. */
export class Problem extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

async function call(route, { headers = {}, ...init } = {}) {
  if (token) headers.Authorization = `Bearer ${token}`;
  const response = await fetch(route, { ...init, headers });
  if (response.ok) return response.json();
  const problem = await response.json().catch(() => ({}));
  throw new Problem(response.status, problem.detail ?? t("The service answered {0}.", response.status));
}

export const phonemes = (request, signal) =>
  call("phonemes", { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(request), signal });

/** Says what went wrong in a call. */
export const explain = (error) => (error instanceof Problem ? error.message : t("The service cannot be reached ({0}).", error.message));

const shellQuote = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** Returns a command for a POSIX shell that makes the same request. */
export function curlLine(request) {
  const words = ["curl", shellQuote(new URL("phonemes", location.href).href)];
  if (token) words.push('-H "Authorization: Bearer $JPSERVE_TOKEN"');
  words.push("-d", shellQuote(JSON.stringify(request)));
  return words.join(" ");
}
