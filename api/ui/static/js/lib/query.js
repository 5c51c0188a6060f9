// What a page shows is kept in its address, so that reloading, sharing and the Back button keep it too.

export function queryValue(name) {
  return new URLSearchParams(location.search).get(name) ?? "";
}

/** This page's address, with some of its query changed. An empty value is removed. */
export function withQuery(changes) {
  const url = new URL(location.href);
  url.hash = "";
  for (const [name, value] of Object.entries(changes)) {
    if (value) url.searchParams.set(name, value);
    else url.searchParams.delete(name);
  }
  return url.href;
}

export function changeQuery(changes) {
  history.replaceState(null, "", withQuery(changes));
}
