// Turning ward files into a job or a batch: all of them, or none.

import { post, request } from "../lib/api.js";

const WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
const FILE_AT_FAULT = [400, 413, 415, 422];

/** Returns the `page` of the new job or batch, or the `refused` files with their faults. */
export async function sendWards(files, options) {
  const stored = [];
  const refused = [];
  let page;
  try {
    for (const file of files) {
      try {
        stored.push(await store(file));
      } catch (error) {
        if (!FILE_AT_FAULT.includes(error.status)) throw error;
        refused.push({ file, faults: error.faults.length ? error.faults : [{ detail: error.message }] });
      }
    }
    if (!refused.length) page = await start(stored, options);
    return { page, refused };
  } finally {
    // No page lists a ward that has no job, so nobody would know that its personal data was still there.
    if (!page) await Promise.allSettled(stored.map((id) => request(`v1/instances/${id}`, { method: "DELETE" })));
  }
}

async function store(file) {
  // The bytes go as they are, since the service knows the encodings. A workbook is a zip file, whatever its name.
  const type = (await file.slice(0, 2).text()) === "PK" || /\.xlsx?$/i.test(file.name) ? WORKBOOK : "application/json";
  const response = await request("v1/instances", { method: "POST", body: file, type });
  return (await response.json()).id;
}

async function start(instances, options) {
  const jobs = instances.map((id) => ({ instance_id: id }));
  if (jobs.length === 1) return `ui/jobs/${(await post("v1/jobs", { ...jobs[0], options })).id}`;
  return `ui/batches/${(await post("v1/batches", { jobs, options })).id}`;
}
