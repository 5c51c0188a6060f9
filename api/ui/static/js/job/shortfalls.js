// Why each shift is short.

import { h, isolated, lazyDetails, section, table } from "../lib/dom.js";
import { counted, shortDate } from "../lib/format.js";
import { gradeOrHigher, nurseLabeller } from "./names.js";

const ABSENCES = {
  leave: "on leave",
  unavailable: "unavailable",
  pinned: "pinned to another shift",
  patterns: "has no listed pattern with this shift",
  contract: "not contracted for this kind of shift",
  rules: "ruled out by the rest rules",
};

export function shortfallsSection(schedule) {
  if (!schedule.shortfalls.length) return null;
  const label = nurseLabeller(schedule);
  const absences = (away) =>
    h(
      "ul",
      {},
      away.map(({ nurse, why }) => h("li", {}, label(nurse), `: ${ABSENCES[why] ?? why}`)),
    );
  const why = ({ detail, away }) => [
    detail,
    away.length > 0 && lazyDetails(`${counted(away.length, "nurse")} could not work it`, () => absences(away)),
  ];
  const columns = [
    ["Shift", ({ date, shift }) => [shortDate(date), ", ", isolated(shift)]],
    ["Grade", ({ grade }) => gradeOrHigher(schedule, grade)],
    ["On duty", ({ assigned, required }) => `${assigned} of ${required}`, "tight"],
    ["Why", why, "wide"],
  ];
  return section("shortfalls", "Why shifts are short", table("Shortfalls", columns, schedule.shortfalls));
}
