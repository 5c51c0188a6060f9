// Choosing or dropping ward files, and the examples.

import { address, get, request } from "../lib/api.js";
import { fill, h, isolated, section } from "../lib/dom.js";
import { download } from "../lib/download.js";
import { capitalised, counted, spaced } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { action, faultList, notice } from "../lib/problems.js";
import { sendWards } from "./upload.js";

const ALGORITHMS = {
  hybrid: "hybrid: proven best, with the BOA",
  exact: "exact: proven best, search alone",
  boa: "boa: the paper's, with no proof",
};

export async function newRoster() {
  const { items: examples } = await get("v1/examples");
  const outcome = h("div", { id: "upload-outcome" });
  const algorithm = h(
    "select",
    {},
    Object.entries(ALGORITHMS).map(([value, label]) => h("option", { value }, label)),
  );

  async function send(files) {
    if (!files.length) return;
    fill(
      outcome,
      h("p", { class: "quiet", role: "status" }, icon("running"), ` Checking ${counted(files.length, "file")}…`),
    );
    const { page, refused } = await sendWards(files, { algorithm: algorithm.value });
    fill(
      outcome,
      refused.map(refusal),
      refused.length > 0 && files.length > 1 && h("p", {}, "None of the files was rostered."),
    );
    if (page) location.assign(address(page));
    else outcome.scrollIntoView({ block: "nearest" });
  }

  function exampleButton({ name, description }) {
    const tryIt = async () => send([new File([await (await request(`v1/examples/${name}`)).blob()], `${name}.json`)]);
    const label = [h("strong", {}, capitalised(spaced(name))), h("span", {}, description)];
    return h("li", {}, h("button", { type: "button", onclick: action(outcome, tryIt) }, label));
  }

  return section(
    "new",
    "Roster a ward",
    h(
      "div",
      { class: "new-roster" },
      h("div", { class: "upload" }, dropZone(outcome, send), h("label", { class: "field" }, "Algorithm", algorithm)),
      h("div", {}, h("h3", {}, "Or try an example"), h("ul", { class: "examples" }, examples.map(exampleButton))),
    ),
    outcome,
  );
}

function dropZone(outcome, send) {
  const input = h("input", { type: "file", accept: ".json,.xlsx", multiple: true, hidden: true });
  const sendChosen = action(outcome, () => {
    const files = [...input.files];
    input.value = ""; // So that the same file, once mended, can be chosen again.
    return send(files);
  });
  input.addEventListener("change", sendChosen);
  const offer = (label, ...file) =>
    h("button", { type: "button", class: "link", onclick: action(outcome, () => download(...file)) }, label);
  const blank = offer("blank workbook", "ward.xlsx", "v1/workbook-template");
  const filled = offer("filled workbook", "demo.xlsx", "v1/examples/demo", { format: "xlsx" });
  const json = offer("JSON file", "demo.json", "v1/examples/demo");
  const zone = h(
    "div",
    { class: "drop-zone" },
    h(
      "button",
      { type: "button", class: "primary", onclick: () => input.click() },
      icon("upload"),
      "Choose ward files",
    ),
    input,
    h("p", {}, "or drop them here, as Excel or JSON. Several make a batch."),
    h("p", {}, "Start from a ", blank, ", a ", filled, " or a ", json, "."),
  );
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    input.files = event.dataTransfer.files;
    input.dispatchEvent(new Event("change"));
  });
  return zone;
}

function refusal({ file, faults }) {
  return notice([isolated(file.name), ` has ${counted(faults.length, "thing")} to mend`], faultList(faults));
}
