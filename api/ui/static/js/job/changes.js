// What a baseline brings: the changes from it, and any rule that keeping to it breaks.

import { h, isolated, section, table } from "../lib/dom.js";
import { capitalised, longDate, shortDate } from "../lib/format.js";
import { nurseLabeller } from "./names.js";

export function changesSection(schedule) {
  const { changes, frozen_before: frozenBefore } = schedule;
  if (!changes) return null;
  const label = nurseLabeller(schedule);
  const duties = (shifts) => isolated(shifts.map(capitalised).join(", ") || "Off");
  const change = ({ date, before, after }) =>
    h(
      "div",
      {},
      `${shortDate(date)}: `,
      h("b", {}, duties(after)),
      h("span", { class: "quiet" }, ", was ", duties(before)),
    );
  // One row for each nurse, since each has to be told.
  const nurses = [...new Set(changes.map(({ nurse }) => nurse))];
  const columns = [
    ["Nurse", label],
    ["Changes", (id) => changes.filter(({ nurse }) => nurse === id).map(change), "wide"],
  ];
  return section(
    "changes",
    "Changes from the earlier roster",
    frozenBefore && h("p", { class: "quiet" }, `Dates before ${longDate(frozenBefore)} are frozen.`),
    changes.length ? table("Changes", columns, nurses) : h("p", {}, "Nothing had to change."),
  );
}

export function violationsSection(schedule) {
  if (!schedule.violations.length) return null;
  const label = nurseLabeller(schedule);
  const items = schedule.violations.map(({ nurse, detail }) =>
    h(
      "li",
      {},
      h("b", {}, label(nurse)),
      `: ${detail.replaceAll(/\d{4}-\d\d-\d\d/g, (text) => (schedule.dates.includes(text) ? shortDate(text) : text))}`,
    ),
  );
  return section("violations", "Rules that the frozen dates leave broken", h("ul", { class: "faults" }, items));
}
