// Requests to the service, with the user's key.

import { savedKey } from "./key.js";

export const KEY_REFUSED = "wardrota:key-refused";
const ROOT = new URL("../../../../", import.meta.url);

/** A refusal, with the faults of a 422. Status 0 means that no answer came. */
export class Problem extends Error {
  constructor(status, detail, faults = []) {
    super(detail);
    this.status = status;
    this.faults = faults;
  }

  get mayPass() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

/** An address within the service. Empty values are left out of the query. */
export function address(path, query = {}) {
  const url = new URL(path, ROOT);
  for (const [name, value] of Object.entries(query)) if (value) url.searchParams.set(name, value);
  return url.href;
}

export async function request(path, { method = "GET", body, type, key = savedKey() } = {}) {
  const headers = { ...(key && { Authorization: `Bearer ${key}` }), ...(type && { "Content-Type": type }) };
  let response;
  try {
    // Rosters stay out of the browser's cache, which outlives a sign-out.
    response = await fetch(address(path), { method, body, headers, cache: "no-store" });
  } catch {
    throw new Problem(0, "The service cannot be reached.");
  }
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event(KEY_REFUSED));
  const { detail, errors } = await response.json().catch(() => ({}));
  throw new Problem(response.status, detail ?? `The service answered with status ${response.status}.`, errors);
}

export async function get(path, query) {
  return (await request(address(path, query))).json();
}

export async function post(path, value) {
  const content = value && { body: JSON.stringify(value), type: "application/json" };
  return (await request(path, { method: "POST", ...content })).json();
}
