// What every list has: its pages, and something to say when it is empty.

import { h } from "../lib/dom.js";
import { queryValue, withQuery } from "../lib/query.js";

export const PAGE_LENGTH = 25;

export function pager(next) {
  const links = [
    queryValue("cursor") && h("a", { class: "button", href: withQuery({ cursor: null }) }, "Newest"),
    next && h("a", { class: "button", href: withQuery({ cursor: next }), rel: "next" }, "Older"),
  ].filter(Boolean);
  return links.length > 0 && h("nav", { class: "pager", "aria-label": "Pages" }, links);
}

export function emptyList(title, advice) {
  return h("div", { class: "empty" }, h("strong", {}, title), h("p", {}, advice));
}
