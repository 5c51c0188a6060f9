// Asking for an API key, once the service has said that it wants one.

import { Problem, request } from "./lib/api.js";
import { fill, h, setTitle } from "./lib/dom.js";
import { forgetKey, saveKey, savedKey } from "./lib/key.js";
import { problemNotice } from "./lib/problems.js";

export function showSignIn(main) {
  const outcome = h("div", {}, savedKey() && problemNotice(new Problem(401, "Your key is no longer accepted.")));
  forgetKey();
  document.getElementById("sign-out").hidden = true;
  const input = h("input", { type: "password", id: "key", required: true, autocomplete: "off" });
  const remember = h("input", { type: "checkbox" });

  async function signIn(event) {
    event.preventDefault();
    const key = input.value.trim();
    try {
      if (!/^[!-~]+$/.test(key))
        throw new Problem(401, "That is not an API key. Copy it again, with nothing around it.");
      await request("v1/jobs?limit=1", { key });
      saveKey(key, remember.checked);
      location.reload();
    } catch (error) {
      fill(outcome, problemNotice(error));
      input.select();
    }
  }

  setTitle("Sign in");
  fill(
    main,
    h(
      "form",
      { class: "card sign-in", onsubmit: signIn },
      h("h1", {}, "Sign in"),
      h(
        "p",
        { class: "quiet" },
        "Rosters are personal data, so this service needs a key. Whoever runs it can make one.",
      ),
      h("label", { class: "field" }, "API key", input),
      h("label", { class: "choice" }, remember, "Stay signed in on this computer"),
      outcome,
      h("button", { class: "primary" }, "Sign in"),
    ),
  );
  input.focus();
}

export function offerSignOut(button) {
  const key = savedKey();
  button.hidden = !key;
  button.addEventListener("click", () => {
    forgetKey();
    location.reload();
  });
  // After a sign-out, neither the Back button nor another tab may go on showing a roster.
  for (const event of ["pageshow", "storage"]) {
    addEventListener(event, () => key && savedKey() !== key && location.reload());
  }
}
