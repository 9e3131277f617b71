/** The calls to a day that may have to be made again: those that the server is not ready for, and those it never answers. */

import { ApiError } from "../lib/api.js";
import { pause } from "../lib/runs.js";

const NO_ANSWER = "Voltplan did not answer, so this may or may not have been done. Try again: it cannot count twice.";
const SIGNED_OUT = "You have been signed out. Sign in again in another tab, then try again here.";
const MOST_TRIES = 3;
const KEY_KEPT_MS = 600_000;

/** A call keeps its key until it has an answer, so that pressing the button again is safe. */
const unanswered = new Map();

function keyOf(call) {
  if (!(unanswered.get(call)?.until > Date.now())) {
    unanswered.set(call, {
      key: crypto.getRandomValues(new Uint32Array(4)).join("-"),
      until: Date.now() + KEY_KEPT_MS,
    });
  }
  return unanswered.get(call).key;
}

async function send(path, body, key) {
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";
  const headers = { "Content-Type": "application/json", "X-CSRFToken": token, "Idempotency-Key": key };
  const response = await fetch(`/api/v1/${path}`, { method: "POST", headers, body }).catch(() => null);
  const answer = await response?.json().catch(() => null);
  return answer ? { status: response.status, answer, passing: response.headers.has("Retry-After") } : null;
}

/** Posts a booking or an event, which takes effect once however often it is sent. A refused ride is an answer, not an error. */
export async function postOnce(path, fields) {
  const body = JSON.stringify(fields);
  const key = keyOf(path + body);
  let reply = await send(path, body, key);
  for (let tries = 1; tries < MOST_TRIES && (!reply || reply.passing); tries++) {
    await pause(1000);
    reply = await send(path, body, key);
  }
  if (!reply) throw new ApiError(0, NO_ANSWER);
  const { status, answer } = reply;
  if (status === 401) throw new ApiError(status, SIGNED_OUT);
  if (status < 500) unanswered.delete(path + body);
  if (status < 300 || answer.ok === false) return answer;
  throw new ApiError(status, answer.detail, answer.faults);
}
