// /ui/jobs/ID: a job while it runs, and then its roster.

import { address, get } from "../lib/api.js";
import { announce, fill, h, isolated, setTitle } from "../lib/dom.js";
import { fullDate, longDate, moment } from "../lib/format.js";
import { isActive, poll } from "../lib/poll.js";
import { searchSection } from "../search/search.js";
import { changesSection, violationsSection } from "./changes.js";
import { exportButtons } from "./exports.js";
import { gridSection } from "./grid.js";
import { nursesSection } from "./nurses.js";
import { fitToPaperWhenPrinted } from "./paper.js";
import { shortfallsSection } from "./shortfalls.js";
import { jobState } from "./state.js";
import { verdict } from "./verdict.js";

export async function show(root, id) {
  const state = jobState(id);
  await poll(async () => {
    const job = await get(`v1/jobs/${id}`);
    setTitle(`${job.ward}, week of ${fullDate(job.week_start)}`);
    if (job.result) {
      showRoster(root, job, await get(`v1/jobs/${id}/schedule`));
    } else {
      if (!root.hasChildNodes()) fill(root, heading(job, state.cancel), state.elements);
      state.update(job);
    }
    announce(root.querySelector("#verdict-title").textContent);
    return isActive(job) ? "busy" : "done";
  });
}

function showRoster(root, job, schedule) {
  const outcome = h("div", { class: "screen-only" });
  const sheet = h(
    "div",
    { class: "sheet" },
    heading(job, exportButtons(job, outcome)),
    outcome,
    verdict(job, schedule),
    violationsSection(schedule),
    gridSection(schedule),
  );
  const explanations = [
    shortfallsSection(schedule),
    changesSection(schedule),
    nursesSection(job, schedule),
    searchSection(job, schedule),
  ];
  fill(root, sheet, h("div", { class: "page screen-only" }, explanations));
  fitToPaperWhenPrinted(sheet);
}

function heading(job, tools) {
  const batch =
    job.batch_id &&
    h("span", { class: "screen-only" }, " in ", h("a", { href: address(`ui/batches/${job.batch_id}`) }, "a batch"));
  return h(
    "header",
    { class: "job-heading" },
    h(
      "div",
      {},
      h("h1", {}, isolated(job.ward)),
      h(
        "p",
        {},
        `Week of ${longDate(job.week_start)}`,
        " ",
        h("span", { class: "quiet" }, `Sent ${moment(job.created_at)}`, batch),
      ),
    ),
    tools,
  );
}
