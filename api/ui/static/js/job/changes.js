// What a baseline brings: the changes from it, and any rule that keeping to it breaks.

import { h, isolated, section, table } from "../lib/dom.js";
import { capitalised, longDate, shortDate } from "../lib/format.js";
import { nurseLabeller } from "./names.js";

export function changesSection(schedule) {
  const { changes, frozen_before: frozenBefore } = schedule;
  if (!changes) return null;
  const label = nurseLabeller(schedule);
  const duties = (shifts) => isolated(shifts.map(capitalised).join(", ") || "Off");
  const columns = [
    ["Nurse", ({ nurse }) => label(nurse)],
    ["Date", ({ date }) => shortDate(date)],
    ["Was", ({ before }) => duties(before)],
    ["Now", ({ after }) => h("b", {}, duties(after))],
  ];
  return section(
    "changes",
    "Changes from the earlier roster",
    frozenBefore && h("p", { class: "quiet" }, `Dates before ${longDate(frozenBefore)} are frozen.`),
    changes.length ? table("Changes", columns, changes) : h("p", {}, "Nothing had to change."),
  );
}

export function violationsSection(schedule) {
  if (!schedule.violations.length) return null;
  const label = nurseLabeller(schedule);
  const items = schedule.violations.map(({ nurse, detail }) => h("li", {}, h("b", {}, label(nurse)), `: ${detail}`));
  return section("violations", "Rules that the frozen dates leave broken", h("ul", { class: "faults" }, items));
}
