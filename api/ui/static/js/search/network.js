// The paper's Figures 4 to 6: nurses by rules, each edge as dark as its probability.

import { fill, h, isolated, svg, table } from "../lib/dom.js";
import { capitalised, number, percent, spaced } from "../lib/format.js";

const ROW = 52;
const LEAST_COLUMN = 34;
const MOST_COLUMN = 120;
const LABELS_HEIGHT = 52;
const LABEL_LENGTH = 8;

export function networkPlot({ rules, nurses, items }, names) {
  if (!items.length) return null;
  const frame = h("div", { class: "network-frame", tabindex: 0, role: "img" });
  const reading = h("output", { for: "generation" });
  const hint = h("p", {}, `Scroll sideways for all ${number(nurses.length)} nurses.`);
  const numbers = h("div");
  const details = h("details", { ontoggle: draw }, h("summary", {}, "The probabilities as a table"), numbers);
  const last = items.length - 1;
  const slider = h("input", { type: "range", id: "generation", min: 0, max: last, value: last, oninput: draw });

  function draw() {
    const snapshot = items[slider.valueAsNumber];
    const shares = ruleShares(snapshot);
    reading.textContent = `${number(snapshot.generation)} of ${number(items[last].generation)}`;
    slider.setAttribute("aria-valuetext", reading.textContent);
    frame.setAttribute(
      "aria-label",
      `The network at generation ${snapshot.generation}. The table below has its probabilities.`,
    );
    fill(frame, drawing(snapshot, shares, nurses, names, frame.clientWidth));
    hint.hidden = frame.scrollWidth <= frame.clientWidth;
    if (details.open) fill(numbers, sharesTable(rules, nurses, shares));
  }

  new ResizeObserver(draw).observe(frame);
  return h(
    "figure",
    { id: "network" },
    h("h3", {}, "The network"),
    h(
      "p",
      { class: "quiet" },
      "A roster is built nurse by nurse, from left to right, with one rule for each. The darker an edge, the likelier ",
      "that its right-hand rule follows its left-hand one. The larger a dot, the more that rule is used for that nurse.",
    ),
    last
      ? h("div", { class: "slider" }, h("label", { for: "generation" }, "Generation"), slider, reading)
      : h("p", {}, "The search ended at generation 0, before any learning, so every rule is still equally likely."),
    h(
      "div",
      { class: "network" },
      h(
        "ol",
        { "aria-hidden": "true" },
        rules.map((rule) => h("li", {}, ruleName(rule))),
      ),
      frame,
    ),
    h("div", { class: "shades", "aria-hidden": "true" }, "Probability 0", h("span"), "1", hint),
    details,
  );
}

/** For each nurse, the probability of each rule over all paths. */
function ruleShares({ first, transitions }) {
  const shares = [first];
  for (const matrix of transitions) {
    const before = shares.at(-1);
    shares.push(first.map((_, rule) => before.reduce((sum, share, parent) => sum + share * matrix[parent][rule], 0)));
  }
  return shares;
}

function drawing({ first, transitions }, shares, nurses, names, room) {
  const column = Math.min(Math.max(Math.floor(room / nurses.length), LEAST_COLUMN), MOST_COLUMN);
  const x = (nurse) => column * (nurse + 0.5);
  const y = (rule) => ROW * (rule + 0.5);
  const bottom = ROW * first.length;
  // One path for each shade, since 1,000 nurses have up to 36,000 edges.
  const shades = new Map();
  transitions.forEach((matrix, nurse) =>
    matrix.forEach((row, parent) =>
      row.forEach((probability, rule) => {
        // A rule that no path reaches has only placeholder probabilities.
        const shade = shares[nurse][parent] && Math.round(probability * 100) / 100;
        if (shade) shades.set(shade, `${shades.get(shade) ?? ""}M${x(nurse)} ${y(parent)}L${x(nurse + 1)} ${y(rule)}`);
      }),
    ),
  );
  const dot = (share, nurse, rule) =>
    svg("circle", { class: share ? "node" : "node unused", cx: x(nurse), cy: y(rule), r: 2 + 6 * Math.sqrt(share) });
  const label = (id, nurse) =>
    svg(
      "text",
      { transform: `translate(${x(nurse) + 4} ${bottom}) rotate(-90)`, "text-anchor": "end" },
      [...id].length > LABEL_LENGTH ? `…${[...id].slice(1 - LABEL_LENGTH).join("")}` : id,
      svg("title", {}, names.get(id) ?? id),
    );
  return svg(
    "svg",
    { width: column * nurses.length, height: bottom + LABELS_HEIGHT },
    [...shades].map(([shade, d]) => svg("path", { class: "edge", d, "stroke-opacity": shade })),
    shares.map((row, nurse) => row.map((share, rule) => dot(share, nurse, rule))),
    nurses.map(label),
  );
}

function sharesTable(rules, nurses, shares) {
  const columns = rules.map((name, rule) => [ruleName(name), (nurse) => percent(shares[nurse][rule]), "figure"]);
  return table(
    "Each rule's probability",
    [["Nurse", (nurse) => isolated(nurses[nurse])], ...columns],
    [...nurses.keys()],
  );
}

function ruleName(rule) {
  return rule === "k_cheapest" ? "k-cheapest" : capitalised(spaced(rule));
}
