/** Calls the REST API of docs/api.md. */

const ROOT = "/api/v1/";

const NO_ANSWER = "Voltplan does not answer. Check that it is running, then try again.";
const SIGNED_OUT = "You have been signed out. Sign in again in another tab, then try again here.";

/** False for a viewer. The server refuses their changes anyway; this is for not offering any. */
export const canChange = () => document.body.dataset.role === "planner";

/** A refused or unanswered call. `status` is 0 when the server could not be reached. */
export class ApiError extends Error {
  constructor(status, message, faults = []) {
    super(message);
    this.status = status;
    this.faults = faults;
  }
}

/** Read for each call, since signing in again in another tab changes it. */
export const currentToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";

/** The server's response, or null if there is none. Being signed out is an error. */
export async function send(method, path, body, moreHeaders = {}) {
  const headers = { Accept: "application/json", "X-CSRFToken": currentToken(), ...moreHeaders };
  const asJson = body !== undefined && !(body instanceof FormData);
  if (asJson) headers["Content-Type"] = "application/json";

  const request = { method, headers, body: asJson ? JSON.stringify(body) : body };
  const response = await fetch(ROOT + path, request).catch(() => null);
  if (response?.status === 401) throw new ApiError(401, SIGNED_OUT);
  return response;
}

async function call(method, path, body) {
  const response = await send(method, path, body);
  if (!response) throw new ApiError(0, NO_ANSWER);
  if (response.status === 204) return null;

  const answer = await response.json().catch(() => null);
  if (response.ok && answer) return answer;
  const message = answer?.detail ?? `The server's answer could not be read (status ${response.status}). Try again.`;
  throw new ApiError(response.status, message, answer?.faults);
}

export const api = {
  get: (path, query) => call("GET", query ? `${path}?${new URLSearchParams(query)}` : path),
  post: (path, body = {}) => call("POST", path, body),
  patch: (path, body) => call("PATCH", path, body),
  delete: (path) => call("DELETE", path),
};

/** The addresses of the screens, as in the apps' urls.py. */
export const pages = {
  scenario: (id) => `/scenarios/${id}/`,
  joint: (id) => `/joint/${id}/`,
  run: (id) => `/runs/${id}/`,
  study: (id) => `/studies/${id}/`,
  day: (id) => `/days/${id}/`,
  comparison: (id) => `/comparisons/${id}/`,
};
