// /ui/: starting a roster, and the jobs so far.

import { fill, h, section, setTitle } from "../lib/dom.js";
import { jobList } from "./job-list.js";
import { newRoster } from "./new-roster.js";

export async function show(root) {
  setTitle("Jobs");
  fill(root, h("h1", {}, "Rosters"), await newRoster(), section("jobs", "Jobs", jobList()));
}
