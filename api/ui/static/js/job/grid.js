// The roster: nurses by dates, with cover against demand beneath.

import { h, isolated, section, unseen } from "../lib/dom.js";
import { dayAndMonth, gradeName, isWeekend, number, weekday } from "../lib/format.js";
import { coverRows } from "./cover.js";
import { Marks } from "./marks.js";
import { nurseLabel } from "./names.js";

const LONGEST_NAME = 60;

export function gridSection(schedule) {
  const { dates, grades, assignments } = schedule;
  const marks = new Marks(schedule.shifts);
  const band = (...title) =>
    h(
      "tr",
      { class: "band" },
      h("th", { scope: "rowgroup", colspan: dates.length + 1 }, title),
      h("td", { class: "hours" }),
    );
  const gradeRows = (grade) => {
    const nurses = assignments.filter((assignment) => assignment.grade === grade);
    return (
      nurses.length > 0 &&
      h(
        "tbody",
        {},
        band(isolated(gradeName(grade))),
        nurses.map((nurse) => nurseRow(schedule, nurse, marks)),
      )
    );
  };
  const grid = h(
    "table",
    { class: "grid", "aria-labelledby": "roster-title" },
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        h("th", { scope: "col" }, "Nurse"),
        dates.map((date) => dateHeading(schedule, date, marks)),
        h("th", { scope: "col", class: "hours" }, "Hours"),
      ),
    ),
    grades.map(gradeRows),
    schedule.cover.length > 0 &&
      h("tbody", { class: "cover" }, band("Cover: nurses on duty / needed"), coverRows(schedule)),
  );
  return section("roster", "Roster", marks.legend(), h("div", { class: "grid-frame" }, grid));
}

function dateHeading({ frozen_before: frozenBefore }, date, marks) {
  const [day, month] = dayAndMonth(date).split(" ");
  return h(
    "th",
    { scope: "col", class: isWeekend(date) && "weekend" },
    weekday(date),
    " ",
    h("span", { class: "date" }, day, h("span", { class: "long" }, ` ${month}`)),
    frozenBefore != null && date < frozenBefore && marks.note("lock"),
  );
}

function nurseRow(schedule, assignment, marks) {
  const own = (entries) => (entries ?? []).filter(({ nurse }) => nurse === assignment.nurse);
  const week = { ...assignment, changes: own(schedule.changes), violations: own(schedule.violations) };
  return h(
    "tr",
    {},
    h(
      "th",
      { scope: "row", title: assignment.name },
      nurseLabel({ ...assignment, name: shortened(assignment.name) }),
      week.violations.some(({ date }) => !date) && marks.note("warning"),
    ),
    schedule.dates.map((date) =>
      h("td", { class: isWeekend(date) && "weekend" }, h("div", { class: "day" }, dayContent(week, date, marks))),
    ),
    h("td", { class: "hours" }, number(assignment.hours)),
  );
}

function shortened(name) {
  const letters = [...(name ?? "")];
  return letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : name;
}

function dayContent(week, date, marks) {
  const today = (entries) => entries.filter((entry) => entry.date === date);
  const isPinned = (shift) => today(week.pinned).some((pin) => pin.shift === shift);
  const duties = today(week.shifts).map(({ shift }) => marks.shift(shift, isPinned(shift) && marks.note("pin")));
  if (week.leave.includes(date)) duties.push(marks.leave());
  return [
    duties.length ? duties : unseen("Off"),
    today(week.unavailable).map(({ shift }) => marks.note("barred", shift == null ? undefined : `No ${shift}`)),
    today(week.requests_refused).map((request) => marks.note("flag", `Asked ${wish(request)}`)),
    today(week.changes).map(({ before }) => marks.note("swap", `Was ${before.join(", ") || "off"}`)),
    today(week.violations).length > 0 && marks.note("warning"),
  ];
}

/** What follows "asked". */
export function wish({ want, shift }) {
  if (shift == null) return want === "on" ? "to work" : "to be off";
  return want === "on" ? `for ${shift}` : `for no ${shift}`;
}
