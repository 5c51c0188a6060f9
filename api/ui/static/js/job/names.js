// Naming a schedule's nurses and demand rows.

import { h, isolated } from "../lib/dom.js";
import { gradeName } from "../lib/format.js";

/** The id goes with the name, since two nurses may share one. */
export function nurseLabel({ nurse, name }) {
  return name ? [isolated(name), " ", h("bdi", { class: "id" }, nurse)] : isolated(nurse);
}

/** A function from an id to a label. A baseline may name a nurse who has since left the ward. */
export function nurseLabeller({ assignments }) {
  const names = new Map(assignments.map(({ nurse, name }) => [nurse, name]));
  return (nurse) => nurseLabel({ nurse, name: names.get(nurse) });
}

export function gradeOrHigher({ grades }, grade) {
  if (grade === grades.at(-1)) return "any grade";
  return [isolated(gradeName(grade)), grade !== grades[0] && " or higher"];
}
