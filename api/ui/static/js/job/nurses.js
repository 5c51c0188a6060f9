// Each nurse's figures, and what the cost of their week is made of.

import { h, lazyDetails, section, table, unseen } from "../lib/dom.js";
import { capitalised, counted, number, shortDate, spaced } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { action } from "../lib/problems.js";
import { saveRoster } from "./exports.js";
import { wish } from "./grid.js";
import { nurseLabel } from "./names.js";

const COST_NAMES = {
  listed: "The pattern's listed cost",
  requests: "Requests refused",
  preference: "Against a preference for days or nights",
  broken_nights: "Broken run of nights",
  recent_nights: "Nights again",
  recent_weekends: "Weekend again",
};

export function nursesSection(job, { assignments, totals, cost }) {
  const outcome = h("div");
  const calendar = ({ nurse, name }) =>
    h(
      "button",
      { type: "button", class: "small", onclick: action(outcome, () => saveRoster(job, "ics", nurse)) },
      icon("download"),
      "Calendar",
      unseen(` for ${name ?? nurse}`),
    );
  const columns = [
    ["Nurse", nurseLabel],
    ["Hours", ({ hours }) => number(hours), "figure"],
    ["Nights", ({ nights }) => nights, "figure"],
    ["Weekend shifts", ({ weekend_shifts: shifts }) => shifts, "figure"],
    ["Requests granted", requests, "figure"],
    ["Cost", (assignment) => h("b", {}, assignment.cost), "figure"],
    ["Made of", costItems, "wide"],
    ["Export", calendar, "tight"],
  ];
  const summary = `${number(totals.hours)} hours, ${counted(totals.nights, "night")} and ${counted(totals.weekend_shifts, "weekend shift")} in all`;
  return section(
    "nurses",
    "Each nurse's week",
    h(
      "p",
      { class: "quiet" },
      `${summary}. A cost counts what is unwelcome in a week, so 0 is ideal. Together they come to ${number(cost)}.`,
    ),
    outcome,
    lazyDetails("Costs, hours and calendars by nurse", () => table("Each nurse's week", columns, assignments)),
  );
}

function requests({ requests_granted: granted, requests_refused: refused }) {
  return granted + refused.length ? `${granted} of ${granted + refused.length}` : "–";
}

function costItems({ cost_items: items, requests_refused: refused }) {
  const refusals = ` (${refused.map((request) => `asked ${wish(request)} on ${shortDate(request.date)}`).join("; ")})`;
  const item = ([name, cost]) =>
    h("div", {}, `${COST_NAMES[name] ?? capitalised(spaced(name))}: ${cost}`, name === "requests" && refusals);
  return Object.keys(items).length ? Object.entries(items).map(item) : "–";
}
