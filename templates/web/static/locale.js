// The language and units of the page, and those of its documents. All four stay in the link.

import { $, setUrlParam, settings } from "./common.js";
import { toServerValue, toFieldValue } from "./units.js";

const STORAGE_KEY = "carried";
const KEPT_FIELD_IDS = ["customer", "reference", "stroke", "list-text", "axis-customer", "axis-reference"];

const documentSelects = (name) => [...document.querySelectorAll(`[data-document=${name}]`)];
const readers = {};
const restored = JSON.parse(sessionStorage.getItem(STORAGE_KEY)) ?? {};
sessionStorage.removeItem(STORAGE_KEY);

export const documentSettings = () => ({ ...settings(), language: documentSelects("language")[0].value, units: documentSelects("units")[0].value });

/** Saves the result of `read` when a change of locale reloads the page. Returns what was last saved. */
export function keepAcrossReload(name, read) {
  readers[name] = read;
  return restored[name];
}

export function initLocale() {
  for (const field of KEPT_FIELD_IDS.map($)) {
    const before = keepAcrossReload(field.id, () => toServerValue(field));
    if (before) field.value = toFieldValue(field, before);
  }
  for (const name of ["language", "units"]) {
    $(name).addEventListener("change", () => reloadWith(name));
    const choose = (value) => documentSelects(name).forEach((list) => (list.value = value));
    const inLink = new URLSearchParams(location.search).get(`document-${name}`);
    if ([...$(name).options].some((option) => option.value === inLink)) choose(inLink);
    for (const list of documentSelects(name)) {
      list.addEventListener("change", () => {
        choose(list.value);
        setUrlParam(`document-${name}`, list.value);
      });
    }
  }
}

/** Reloads the page in a new language or units. The code and the axis are kept in the URL. */
async function reloadWith(name) {
  const kept = {};
  for (const [key, read] of Object.entries(readers)) {
    try {
      const value = await read();
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ ...kept, [key]: value }));
      kept[key] = value;
    } catch {
      // An order file of several MB does not fit in session storage, and must be chosen again.
    }
  }
  setUrlParam(name, $(name).value);
  location.reload();
}
