// How the roster was found: the search's figures, its plots, and the paper's BOA beside it.

import { get } from "../lib/api.js";
import { fill, h, section } from "../lib/dom.js";
import { duration } from "../lib/format.js";
import { problemNotice } from "../lib/problems.js";
import { comparison } from "./comparison.js";
import { convergencePlot } from "./convergence.js";
import { networkPlot } from "./network.js";

const BOA = "The Bayesian optimisation algorithm (BOA) learns which building rule suits each nurse.";
const METHODS = {
  boa: `${BOA} This job ran it as in the paper.`,
  hybrid: `${BOA} This job ran it only until it reached the lower bound or stalled, with an exact search to finish.`,
  exact: "This job used an exact search, which rules out every better roster.",
};
const ENDINGS = {
  optimal: "ended with a proof",
  generations: "finished its generations",
  target: "reached its target",
  time_limit: "ran out of time",
  cancelled: "was cancelled",
};

export function searchSection(job, schedule) {
  const plots = h("div", { class: "plots" });
  const switcher = h("div");
  const names = new Map(schedule.assignments.map(({ nurse, name }) => [nurse, name]));
  let wanted;

  async function plot(run) {
    wanted = run;
    try {
      const [{ items }, network] = await Promise.all([
        get(`v1/jobs/${run.id}/generations`),
        get(`v1/jobs/${run.id}/network`),
      ]);
      if (wanted !== run) return;
      // A bound that this job proved holds for the other run too: it is the same ward.
      const drawn = items.length
        ? [convergencePlot(items, run, boundOnFitness(job)), networkPlot(network, names)]
        : noGenerations(run);
      fill(plots, drawn);
    } catch (error) {
      fill(plots, problemNotice(error));
    }
  }

  function offerBoth(other) {
    const choice = (run, label) =>
      h(
        "label",
        { class: "choice" },
        h("input", { type: "radio", name: "plotted", checked: run === other, onchange: () => plot(run) }),
        label,
      );
    const choices = [choice(job, `This job (${job.options.algorithm})`), choice(other, "The paper's BOA")];
    fill(switcher, h("fieldset", { class: "switcher" }, h("legend", {}, "Plot"), choices));
    plot(other);
  }

  plot(job);
  const compare = job.options.algorithm !== "boa" && comparison(job, offerBoth);
  return section(
    "search",
    "How it was found",
    h("p", { class: "quiet" }, story(job, schedule)),
    compare,
    switcher,
    plots,
  );
}

function story({ options }, { solve_seconds: seconds, stop_reason: reason, changes }) {
  const aim = changes ? " Few changes come before cost here, so a cheaper roster need not be a better one." : "";
  return `${METHODS[options.algorithm]} It ${ENDINGS[reason]} after ${duration(seconds)}, with seed ${options.seed}.${aim}`;
}

/** Fitness adds a penalty for undercover, so the bound does too where the undercover is known to be the least. */
function boundOnFitness({ result }) {
  if (result.lower_bound == null) return null;
  return result.lower_bound + (result.proven_optimal ? result.fitness - result.cost : 0);
}

function noGenerations({ options }) {
  const why =
    options.algorithm === "exact"
      ? "The exact search works without the BOA"
      : "The job ended before the BOA's first generation";
  return h(
    "div",
    { class: "empty" },
    h("strong", {}, "No generations to plot"),
    h("p", {}, `${why}, so there is no learning to watch.`),
  );
}
