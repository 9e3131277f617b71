/** The calls to a day that may have to be made again: those that the server is not ready for, and those it never answers. */

import { ApiError, send } from "../lib/api.js";
import { pause } from "../lib/runs.js";

const NO_ANSWER = "Voltplan did not answer, so this may or may not have been done. Try again: it cannot count twice.";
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

async function attempt(path, fields, key) {
  const response = await send("POST", path, fields, { "Idempotency-Key": key });
  const answer = await response?.json().catch(() => null);
  return answer ? { status: response.status, answer, passing: response.headers.has("Retry-After") } : null;
}

/** Posts a booking or an event, which takes effect once however often it is sent. A refused ride is an answer, not an error. */
export async function postOnce(path, fields) {
  const call = path + JSON.stringify(fields);
  const key = keyOf(call);
  let reply = await attempt(path, fields, key);
  for (let tries = 1; tries < MOST_TRIES && (!reply || reply.passing); tries++) {
    await pause(1000);
    reply = await attempt(path, fields, key);
  }
  if (!reply) throw new ApiError(0, NO_ANSWER);
  const { status, answer } = reply;
  if (status < 500) unanswered.delete(call);
  if (status < 300 || answer.ok === false) return answer;
  throw new ApiError(status, answer.detail, answer.faults);
}
