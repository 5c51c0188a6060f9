// Saving a file from the service. A plain link could not carry the key, so it is fetched and handed to the browser.

import { address, request } from "./api.js";
import { h } from "./dom.js";

/** The browser replaces whatever a file's `name` may not hold. */
export async function download(name, path, query) {
  const response = await request(address(path, query));
  const href = URL.createObjectURL(await response.blob());
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
