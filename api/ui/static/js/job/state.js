// What a job's page says while there is no roster: waiting, running, failed or cancelled.

import { address, post } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { action } from "../lib/problems.js";
import { progressText } from "../lib/status.js";
import { banner } from "./verdict.js";

// Made once, so that a click or the keyboard's focus survives each update of the progress.
const outcome = h("div");
let cancelButton;

export function stateWithoutRoster(job) {
  const earlier = job.error?.job_id && [" ", h("a", { href: address(`ui/jobs/${job.error.job_id}`) }, "See that week.")];
  if (job.status === "failed") return banner("bad", "cross", "The job failed, so there is no roster", [job.error.detail, earlier]);
  if (job.status === "cancelled") {
    return banner("plain", "stop", "The job was cancelled", [job.error?.detail ?? "It had no roster yet.", earlier]);
  }
  const cancel = action(outcome, () => post(`v1/jobs/${job.id}/cancel`));
  cancelButton ??= h("button", { type: "button", id: "cancel", onclick: cancel }, "Cancel");
  if (job.status === "queued") {
    return banner("plain", "clock", "Waiting its turn", "This page updates by itself.", controls(cancelButton), outcome);
  }
  const { algorithm, boa } = job.options;
  // Only the paper's BOA has a known length.
  const extent = algorithm === "boa" && job.progress && { max: boa.generations, value: job.progress.generation };
  return banner(
    "busy",
    "running",
    job.cancel_requested ? "Stopping" : "Finding the best roster",
    `${progressText(job.progress)}. Cancelling keeps the best roster so far.`,
    controls(h("progress", { ...extent, "aria-label": "Progress" }), !job.cancel_requested && cancelButton),
    outcome,
  );
}

function controls(...children) {
  return h("div", { class: "controls" }, children);
}
