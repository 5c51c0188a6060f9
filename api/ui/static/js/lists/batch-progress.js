// How far a batch has come.

import { h } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { STATUSES } from "../lib/status.js";

export function batchProgress({ counts, total, rejected_count: rejected }) {
  const ended = total - counts.queued - counts.running;
  const parts = Object.entries(STATUSES)
    .filter(([status]) => counts[status])
    .map(([status, { label }]) => `${number(counts[status])} ${label.toLowerCase()}`);
  if (rejected) parts.push(`${number(rejected)} left out`);
  return h(
    "div",
    { class: "batch-progress" },
    h("progress", { max: total, value: ended, "aria-label": "Jobs ended" }),
    h("span", {}, parts.join(", ")),
  );
}
