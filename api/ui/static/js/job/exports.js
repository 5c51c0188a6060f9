// Taking a roster away: on paper, or as a file.

import { h } from "../lib/dom.js";
import { download } from "../lib/download.js";
import { icon } from "../lib/icons.js";
import { action } from "../lib/problems.js";

const FORMATS = { xlsx: "Excel", csv: "CSV", ics: "Calendar", json: "JSON" };

export function exportButtons(job, outcome) {
  const button = (symbol, label, onclick) => h("button", { type: "button", onclick }, icon(symbol), label);
  return h(
    "div",
    { class: "exports screen-only", role: "group", "aria-label": "Print and export" },
    button("print", "Print", () => print()),
    Object.entries(FORMATS).map(([format, label]) =>
      button(
        "download",
        label,
        action(outcome, () => saveRoster(job, format)),
      ),
    ),
  );
}

export function saveRoster(job, format, nurse) {
  const names = [job.ward, nurse].filter(Boolean).map((name) => [...name].slice(0, 30).join(""));
  return download(`${names.join("-")}-${job.week_start}.${format}`, `v1/jobs/${job.id}/schedule`, { format, nurse });
}
