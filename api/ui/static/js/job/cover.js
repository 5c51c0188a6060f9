// The grid's rows of cover against demand.

import { h, isolated, unseen } from "../lib/dom.js";
import { capitalised, isWeekend } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { gradeOrHigher } from "./names.js";

export function coverRows(schedule) {
  const order = ({ shift, grade }) =>
    schedule.shifts.findIndex(({ id }) => id === shift) * schedule.grades.length + schedule.grades.indexOf(grade);
  const rows = [...schedule.cover].sort((first, second) => order(first) - order(second));
  return rows.map(({ shift, grade, required, assigned }) =>
    h(
      "tr",
      {},
      h(
        "th",
        { scope: "row" },
        isolated(capitalised(shift)),
        " ",
        h("span", { class: "id" }, gradeOrHigher(schedule, grade)),
      ),
      schedule.dates.map((date, day) => coverCell(date, assigned[day], required[day])),
      h("td", { class: "hours" }),
    ),
  );
}

function coverCell(date, assigned, required) {
  const missing = required - assigned;
  const figures = [h("b", {}, assigned), h("span", { class: "needed" }, `/${required}`)];
  const content =
    missing > 0
      ? h("span", { class: "gap" }, icon("warning"), h("span", {}, figures), unseen(`, ${missing} short`))
      : figures;
  return h("td", { class: isWeekend(date) && "weekend" }, content);
}
