// A job's or a batch's state, in brief.

import { h } from "./dom.js";
import { counted, number } from "./format.js";
import { icon } from "./icons.js";

export const STATUSES = {
  queued: { label: "Queued", symbol: "clock", tone: "plain" },
  running: { label: "Running", symbol: "running", tone: "busy" },
  succeeded: { label: "Finished", symbol: "tick", tone: "plain" },
  failed: { label: "Failed", symbol: "cross", tone: "bad" },
  cancelled: { label: "Cancelled", symbol: "stop", tone: "plain" },
};

export function statusBadge(status) {
  return badge(STATUSES[status]);
}

/** A finished job is shown by its cover, since an understaffed ward's job succeeds too. */
export function jobBadge({ status, result }) {
  if (status !== "succeeded") return statusBadge(status);
  return badge(
    result.feasible
      ? { label: "Covered", symbol: "tick", tone: "good" }
      : { label: "Short", symbol: "warning", tone: "warn" },
  );
}

export function progressText(progress) {
  if (!progress) return "Starting";
  const step =
    progress.phase === "boa"
      ? `Generation ${number(progress.generation)}`
      : `${counted(progress.nodes, "branch", "branches")} searched`;
  const cover = progress.best_undercover ? `${number(progress.best_undercover)} short` : "covered";
  return `${step}. Best so far: ${cover}, cost ${number(progress.best_cost)}`;
}

function badge({ label, symbol, tone }) {
  return h("span", { class: ["badge", tone] }, icon(symbol), label);
}
