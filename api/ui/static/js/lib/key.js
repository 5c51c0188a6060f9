// The user's API key. It lasts as long as the tab, unless they ask to stay signed in: ward computers are shared.

const NAME = "wardrota.key";

export function savedKey() {
  return sessionStorage.getItem(NAME) ?? localStorage.getItem(NAME);
}

export function saveKey(key, remember) {
  (remember ? localStorage : sessionStorage).setItem(NAME, key);
}

export function forgetKey() {
  sessionStorage.removeItem(NAME);
  localStorage.removeItem(NAME);
}
