// Keeping a page up to date.

import { fill, h } from "./dom.js";

const FIRST_PAUSE = 150;
const BUSY_PAUSE = 1000;
const IDLE_PAUSE = 5000;

export function isActive({ status }) {
  return status === "queued" || status === "running";
}

/**
 * Call `refresh` until it returns "done" or `signal` aborts: often while it returns "busy", seldom while "idle".
 * A lost connection is shown and outlasted. Any other error is thrown.
 */
export async function poll(refresh, signal) {
  // Most jobs take a fraction of a second, so the first pauses are short.
  for (let pause = FIRST_PAUSE; !signal?.aborted; pause = Math.min(pause * 1.5, BUSY_PAUSE)) {
    let state = "busy";
    try {
      state = await refresh();
      showTrouble(null);
    } catch (error) {
      showTrouble(error.mayPass ? error.message : null);
      if (!error.mayPass) throw error;
    }
    if (state === "done") return;
    await new Promise((resolve) => setTimeout(resolve, state === "busy" ? pause : IDLE_PAUSE));
    while (document.hidden) {
      await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
    }
  }
}

function showTrouble(message) {
  const banner = document.getElementById("connection");
  const text = message ? `${message} What you see may be out of date. Trying again…` : "";
  if (banner.textContent !== text) fill(banner, message && h("p", {}, text));
}
