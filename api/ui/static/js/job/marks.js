// The shifts and the marks that a cell of the grid can hold, and their legend.

import { h, isolated } from "../lib/dom.js";
import { capitalised } from "../lib/format.js";
import { icon } from "../lib/icons.js";

const MARKS = {
  pin: "Pinned",
  barred: "Unavailable",
  flag: "Request refused",
  swap: "Changed",
  warning: "Rule broken",
  lock: "Frozen",
};

export class Marks {
  #shifts = new Map();
  #used = new Set();

  constructor(shifts) {
    const initials = shifts.map(({ id }) => capitalised([...id][0]));
    shifts.forEach((shift, index) => {
      const unique = initials.filter((initial) => initial === initials[index]).length === 1;
      const rank = shifts.filter(({ kind }) => kind === shift.kind).indexOf(shift);
      const code = unique ? initials[index] : `${initials[index]}${index + 1}`;
      this.#shifts.set(shift.id, { ...shift, code, tint: `${shift.kind}-${rank % 3}` });
    });
  }

  shift(id, ...inside) {
    const { code, tint } = this.#shifts.get(id);
    return chip(tint, capitalised(id), code, inside);
  }

  leave() {
    this.#used.add("leave");
    return chip("leave", "Leave", "Lv");
  }

  /** An icon, and words that a narrow screen keeps for screen readers and the pointer. */
  note(symbol, text = MARKS[symbol]) {
    this.#used.add(symbol);
    return h("span", { class: `note note-${symbol}`, title: text }, icon(symbol), h("span", { class: "long" }, text));
  }

  /** Explains every shift, and the marks used so far. */
  legend() {
    const entry = (sample, ...text) => h("li", {}, h("span", { "aria-hidden": "true" }, sample), h("span", {}, text));
    const swatch = (tint, code) => h("span", { class: ["chip", tint] }, code);
    return h(
      "ul",
      { class: "legend", "aria-label": "Legend" },
      [...this.#shifts.values()].map(({ id, code, tint, start, end }) =>
        entry(swatch(tint, code), isolated(capitalised(id)), ` ${start}–${end}`),
      ),
      this.#used.has("leave") && entry(swatch("leave", "Lv"), "Leave"),
      Object.entries(MARKS).map(
        ([symbol, text]) => this.#used.has(symbol) && entry(h("span", { class: `note-${symbol}` }, icon(symbol)), text),
      ),
    );
  }
}

function chip(tint, name, code, inside) {
  const short = h("span", { class: "short", "aria-hidden": "true" }, code);
  return h("span", { class: ["chip", tint] }, h("bdi", { class: "long" }, name), short, inside);
}
