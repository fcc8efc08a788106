// The short form. It holds no values of its own: each control shows one field of the full form, and
// an edit changes that field alone. So neither form can overwrite the other.

import { addRow, listGivenFields } from "./axis_form.js";
import { $ } from "./common.js";

const short = $("axis-short");
const full = $("axis-full");
const controls = [...short.querySelectorAll("[data-for]")];
const pictures = [...short.querySelectorAll("[name=picture]")];
const offsets = controls.filter((control) => ["0", "1"].includes(control.dataset.item));
const mounting = full.querySelector("[name=mounting]");
const PICTURED = { rails: "2", blocks_per_rail: "2", heights_from: "block-top" }; // what every picture shows

export const isShort = () => !short.hidden;

/** Shows the short form or the full one. */
export function showForm(shouldBeShort) {
  short.hidden = !shouldBeShort;
  full.hidden = shouldBeShort;
  const button = $("axis-switch");
  button.textContent = shouldBeShort ? button.dataset.toFull : button.dataset.toShort;
}

/** Returns the full form's field that a control stands for. Of several masses, it is the first one's. */
const fieldOf = (control) => full.querySelectorAll(`[name="${control.dataset.for}"]`)[control.dataset.item ?? 0];

function write(control, value) {
  if (!fieldOf(control)) addRow("mass");
  fieldOf(control).value = value;
}

/** Copies an edit of one of the short form's controls to the full form. */
export function copyToFullForm(control) {
  if (pictures.includes(control)) mounting.value = control.value;
  else if (control === $("axis-centred")) for (const offset of offsets) write(offset, control.checked ? "0" : "");
  else if (controls.includes(control)) write(control, control.value);
}

/** Puts the numbers of rails and blocks back to those that the pictures show. */
export function restorePicturedLayout() {
  for (const name of ["rails", "blocks_per_rail"]) full.querySelector(`[name=${name}]`).value = PICTURED[name];
}

/** Makes the short form show what the full form holds. Call it after `readAxis`, which sets the errors' keys. */
export function refreshShortForm() {
  for (const control of controls) {
    const field = fieldOf(control);
    if (control.value !== (field?.value ?? "")) control.value = field?.value ?? "";
    control.dataset.key = field?.dataset.key ?? "";
    control.disabled = Boolean(field?.closest("#out-and-back[hidden]")); // a cycle of moves replaces it
  }
  for (const picture of pictures) picture.checked = picture.value === mounting.value;
  for (const picture of $("axis-picture").children) picture.toggleAttribute("hidden", picture.dataset.mounting !== mounting.value);
  $("axis-centred").checked = offsets.every((offset) => offset.value.trim() === "0");
  const running = $("axis-running");
  running.hidden = ![...short.querySelectorAll("[data-for=required_life_years], #axis-running input")].some((control) => control.value);
  const more = $("axis-more");
  const unseen = describeUnseenFields();
  more.hidden = !unseen.length;
  more.textContent = more.dataset.text.replace("{fields}", () => unseen.join("; "));
}

/** Describes what the full form adds to the calculation that the short form does not show. */
function describeUnseenFields() {
  const shown = new Set(controls.map(fieldOf));
  if (pictures.some((picture) => picture.checked)) shown.add(mounting);
  const unseen = listGivenFields().filter((field) => !shown.has(field) && PICTURED[field.name] !== field.value && !/(^|\.)name$/.test(field.name));
  return [...new Set(unseen.map(describeField))];
}

function describeField(field) {
  const row = field.closest(".row");
  if (row) return row.querySelector(".row-head b").textContent.trim();
  const label = field.closest("label");
  if (field.type === "checkbox") return label.textContent.trim();
  return `${label.firstElementChild.textContent}: ${field.selectedOptions?.[0].text ?? field.value}`;
}
