// What a ward manager needs first: is it covered, is it the best, and what is there to book?

import { h, isolated } from "../lib/dom.js";
import { counted, gradeName, number, shortDate } from "../lib/format.js";
import { icon } from "../lib/icons.js";

const UNPROVEN = {
  time_limit: "Time ran out first.",
  cancelled: "The job was cancelled first.",
  target: "The search stopped at its target.",
  generations: "The paper's BOA gives no proof.",
};

export function banner(tone, symbol, title, text, ...more) {
  return h(
    "section",
    { class: ["card verdict", tone], id: "verdict", "aria-labelledby": "verdict-title" },
    h(
      "div",
      { class: "headline" },
      h("span", { class: "emblem" }, icon(symbol)),
      h("div", {}, h("h2", { id: "verdict-title" }, title), h("p", {}, text)),
    ),
    more,
  );
}

export function verdict(job, schedule) {
  const { feasible, shortfalls, violations } = schedule;
  const short = new Set(shortfalls.map(({ date, shift }) => date + shift)).size;
  const cover = feasible ? "Every shift is covered" : `${counted(short, "shift is", "shifts are")} short of nurses`;
  const broken = violations.length
    ? `, ${feasible ? "but" : "and"} ${counted(violations.length, "rule is", "rules are")} broken`
    : "";
  const cancelled = job.status === "cancelled" && "The job was cancelled, and this is its best roster so far. ";
  const sound = feasible && !broken;
  return banner(
    sound ? "good" : "warn",
    sound ? "tick" : "warning",
    cover + broken,
    [cancelled, explanation(schedule)],
    h("dl", { class: "facts" }, facts(schedule).map(fact)),
    bankShifts(schedule.bank_shifts),
  );
}

function explanation({ feasible, proven_optimal: proven, assignments, totals, frozen_before: frozen }) {
  if (feasible)
    return `${counted(assignments.length, "nurse works", "nurses work")} ${counted(totals.shifts, "shift")}, and every grade's demand is met.`;
  const why = h("a", { href: "#shortfalls", class: "screen-only" }, "See why.");
  // Only a proof may say that the ward cannot be covered.
  if (!proven) return ["A longer or an exact search may cover more. ", why];
  return [`No roster of these nurses ${frozen ? "that keeps the frozen dates " : ""}leaves the week less short. `, why];
}

function facts(schedule) {
  const { totals, changes, cost, lower_bound: bound } = schedule;
  const requests = totals.requests_granted + totals.requests_refused;
  const changed = new Set(changes?.map(({ nurse }) => nurse)).size;
  const unproven = [
    UNPROVEN[schedule.stop_reason],
    `Cost ${number(cost)}${bound == null ? "" : `; the best costs at least ${number(bound)}`}.`,
  ];
  return [
    schedule.proven_optimal
      ? ["Best roster", "Proven best", `Cost ${number(cost)}. No better roster exists.`]
      : ["Best roster", "Not proven", unproven.join(" ")],
    totals.bank_shifts
      ? ["Bank shifts", `${number(totals.bank_shifts)} to book`, "The fewest that complete this roster."]
      : ["Bank shifts", "None to book", "The ward's own nurses are enough."],
    requests
      ? [
          "Requests",
          `${number(totals.requests_granted)} of ${number(requests)} granted`,
          totals.requests_refused ? "Each refusal is flagged in the grid." : "None was refused.",
        ]
      : ["Requests", "None made", "Nobody asked for a shift or a day off."],
    changes && [
      "Changes",
      changed ? `${counted(changed, "nurse")} affected` : "None",
      `${counted(changes.length, "change")} from the earlier roster.`,
    ],
  ].filter(Boolean);
}

function fact([name, value, note]) {
  return h("div", {}, h("dt", {}, name), h("dd", {}, h("strong", {}, value), h("span", {}, note)));
}

function bankShifts(bookings) {
  if (!bookings.length) return null;
  const dates = [...new Set(bookings.map(({ date }) => date))].sort();
  const booking = ({ count, grade, shift }) =>
    h("span", {}, `${count} × `, isolated(gradeName(grade)), ", ", isolated(shift));
  const day = (date) =>
    h("li", {}, h("b", {}, shortDate(date)), bookings.filter((entry) => entry.date === date).map(booking));
  return h("div", { class: "bank" }, h("h3", {}, "Bank shifts to book"), h("ul", {}, dates.map(day)));
}
