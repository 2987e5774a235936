// Calling the editor's routes. Whatever goes wrong becomes a Refusal with a sentence for the engineer.

import { page } from "./page.js";

export const UNREACHABLE = 0;
export const SIGNED_OUT = 401;
const PATIENCE_MS = 120_000;

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

// Signing in again changes the token, so it is read for each call.
function csrfToken() {
  const prefix = `${page.csrf.cookie}=`;
  return document.cookie.split("; ").find((cookie) => cookie.startsWith(prefix))?.slice(prefix.length) ?? page.csrf.token;
}

// `body` is a file, JSON text, or values to send as JSON.
export async function ask(route, body) {
  const isFile = body instanceof Blob;
  let response;
  try {
    response = await fetch(page.urls.editor + route, {
      method: "POST",
      body: isFile || typeof body === "string" ? body : JSON.stringify(body),
      headers: {
        "Content-Type": isFile ? "application/octet-stream" : "application/json",
        "X-CSRFToken": csrfToken(),
        "X-Editor": page.editor,
      },
      redirect: "manual",
      signal: isFile ? null : AbortSignal.timeout(PATIENCE_MS),
    });
  } catch {
    throw new Refusal(UNREACHABLE, "The server cannot be reached.");
  }
  const answer = await response.json().catch(() => null);
  if (answer && response.ok) return answer;
  if (answer?.message) throw new Refusal(response.status, answer.message);
  // The site turns a visitor away with a redirect, or with the page for a missing token.
  if (response.type === "opaqueredirect" || response.status === 403) {
    throw new Refusal(SIGNED_OUT, "Your sign-in has expired.");
  }
  if (response.status === 413) throw new Refusal(400, "This is larger than the server accepts.");
  throw new Refusal(UNREACHABLE, `The server failed to answer (status ${response.status}).`);
}

// Returns a function that asks one question at a time, and reports only the answer to the newest.
export function newestOnly(route, onAnswer, onRefusal) {
  let waiting = null;
  let isAsking = false;
  return async (body) => {
    waiting = body;
    if (isAsking) return;
    isAsking = true;
    try {
      while (waiting) {
        const question = waiting;
        waiting = null;
        const report = await ask(route, question).then(
          (answer) => () => onAnswer(answer),
          (refusal) => () => onRefusal(refusal),
        );
        if (!waiting) report();
      }
    } finally {
      isAsking = false;
    }
  };
}
