// Reads the form into an axis, and writes an axis into the form. A field's name is its key in an axis file.

import { $ } from "./common.js";
import { toServerValue, toFieldValue } from "./units.js";

const form = $("axis-full");
const LISTS = [...form.querySelectorAll("[data-rows]")].map((rows) => rows.dataset.rows);
const OUT_AND_BACK = ["forward", "return"];
const NAMED = "named"; // the choice of `during` that lists moves
const BY_PARTS = "xyz"; // the choice of a force's `direction` that asks for its x, y and z

const rowsOf = (list) => [...form.querySelectorAll(`[data-list=${list}]`)];
const fieldsOf = (group) => [...group.querySelectorAll("[name]")].filter((field) => group !== form || !field.closest(".row"));
const keyOf = (field) => field.name.split(".").at(-1);
const isItem = (field) => "item" in field.dataset; // of a vector
const isGiven = (field) => !field.disabled && (field.type === "checkbox" ? field.checked : field.value.trim() !== "");
const tickedMoves = (row) => [...row.querySelectorAll(".move-names :checked")].map((box) => box.value);

/** Lists the fields that hold a value, those of the loads and moves included. */
export const listGivenFields = () => [...form.querySelectorAll("[name]")].filter(isGiven);

export function addRow(list) {
  const row = $(`new-${list}`).content.firstElementChild.cloneNode(true);
  if (list === "force") showSizeOrParts(row);
  return form.querySelector(`[data-rows=${list}]`).appendChild(row);
}

/** Returns the axis as typed. It also marks each field with the key that the server's errors use. */
export function readAxis() {
  const axis = {};
  for (const list of LISTS) {
    for (const row of rowsOf(list)) {
      if (list === "force") showSizeOrParts(row);
      const isUsed = fieldsOf(row).some(isGiven);
      const number = isUsed ? (axis[list] ??= []).push({}) : "";
      row.querySelector(".tag").textContent = isUsed ? row.dataset.letter + number : "";
      for (const field of fieldsOf(row)) field.dataset.key = `${list}[${number}].${keyOf(field)}`;
      if (isUsed) readFields(row, fieldsOf(row), () => axis[list].at(-1));
    }
  }
  $("out-and-back").hidden = Boolean(axis.move);
  for (const field of fieldsOf(form)) field.dataset.key = field.name;
  const used = fieldsOf(form).filter((field) => !(axis.move && field.name.startsWith("motion.")));
  readFields(form, used, ({ name }) => (name.includes(".") ? (axis[name.split(".")[0]] ??= {}) : axis));
  return axis;
}

/** Shows a force's size if its direction is in words, and otherwise its x, y and z. */
function showSizeOrParts(row) {
  const isByParts = row.querySelector('[name="force.direction"]').value === BY_PARTS;
  for (const field of row.querySelectorAll('[name="force.n"]')) {
    field.disabled = field.parentElement.hidden = isByParts !== isItem(field);
  }
}

function readFields(group, fields, tableOf) {
  for (const field of fields.filter(isGiven)) tableOf(field)[keyOf(field)] = readField(field, group);
}

function readField(field, group) {
  if (field.type === "checkbox") return true;
  if (keyOf(field) === "direction" && field.value === BY_PARTS) return undefined;
  if (isItem(field)) {
    return [...group.querySelectorAll(`[name="${field.name}"][data-item]`)].map((item) => toServerValue(item).trim() || item.dataset.blank);
  }
  // A comma with no space after it is a decimal mark.
  if ("many" in field.dataset) return field.value.split(/;|,\s/).filter((item) => item.trim()).map((item) => toServerValue(field, item));
  return keyOf(field) === "during" && field.value === NAMED ? tickedMoves(group) : toServerValue(field);
}

/** Replaces everything in the form with this axis. */
export function writeAxis(axis) {
  for (const list of LISTS) {
    for (const row of rowsOf(list)) row.remove();
    for (const keys of Array.isArray(axis[list]) ? axis[list] : []) {
      const row = addRow(list);
      const shown = list === "force" ? toForceFields(keys ?? {}) : keys;
      for (const field of fieldsOf(row)) writeField(field, shown?.[keyOf(field)]);
      if (Array.isArray(keys?.during)) showMoveCheckboxes(row, keys.during, keys.during);
    }
  }
  // A file that names no datum measures from the ball rows, whatever the page starts with.
  const keys = { heights_from: "balls", ...axis };
  for (const field of fieldsOf(form)) writeField(field, field.name.split(".").reduce((table, key) => table?.[key], keys));
  for (const fold of form.querySelectorAll("details")) fold.open = [...fold.querySelectorAll("[name]")].some(isGiven);
  updateMoveNames();
}

/** Returns a force's keys as its row shows them. An opened file has x, y and z even beside a direction. */
function toForceFields(force) {
  if (!Array.isArray(force.n)) return force;
  return force.direction ? { ...force, n: Number(Math.hypot(...force.n).toFixed(6)) } : { ...force, direction: BY_PARTS };
}

function writeField(field, given) {
  if (field.type === "checkbox") return void (field.checked = given === true);
  if (field.name === "force.n" && Array.isArray(given) !== isItem(field)) return;
  let value = isItem(field) ? given?.[field.dataset.item] : given;
  if (keyOf(field) === "during") value = Array.isArray(value) ? NAMED : value === "both" ? "" : value;
  const typed = [value ?? ""].flat().map((item) => toFieldValue(field, String(item))).join("; ");
  if (field.options && ![...field.options].some((option) => option.value === typed)) field.add(new Option(typed, typed));
  field.value = typed;
}

/** Updates each load's checkboxes of moves. A ticked move stays ticked when it is renamed. */
export function updateMoveNames(renamed = null) {
  const fields = [...form.querySelectorAll('[name="move.name"]')];
  const hasMoves = rowsOf("move").some((row) => fieldsOf(row).some(isGiven));
  const names = hasMoves ? fields.filter(isGiven).map((field) => field.value) : OUT_AND_BACK;
  const former = fields.includes(renamed) && isGiven(renamed) ? renamed.dataset.former : undefined;
  for (const select of form.querySelectorAll('[name$=".during"]')) {
    const row = select.closest(".row");
    const chosen = tickedMoves(row).map((name) => (name === former && !names.includes(name) ? renamed.value : name));
    row.querySelector(".move-names").hidden = select.value !== NAMED;
    showMoveCheckboxes(row, select.value === NAMED ? [...names, ...chosen] : chosen, chosen);
  }
  for (const field of fields.filter(isGiven)) field.dataset.former = field.value;
}

function showMoveCheckboxes(row, names, chosen) {
  const labels = [...new Set(names)].map((name) => {
    const label = document.createElement("label");
    label.append(Object.assign(document.createElement("input"), { type: "checkbox", value: name, checked: chosen.includes(name) }), name);
    return label;
  });
  row.querySelector(".move-names").replaceChildren(...labels);
}

/** Shows each error under its field, in both forms. An empty field shows none unless `evenIfEmpty` is set. */
export function markProblems(problems, evenIfEmpty) {
  for (const note of $("axis-form").querySelectorAll(".problem")) note.remove();
  for (const field of $("axis-form").querySelectorAll("[data-key]")) {
    const { key, item, many } = field.dataset;
    const own = item ? `${key}[${Number(item) + 1}]` : many === undefined ? key : Object.keys(problems).find((each) => each.startsWith(key));
    const cause = problems[own] ?? problems[key];
    const isShown = Boolean(cause) && (evenIfEmpty || isGiven(field));
    field.setAttribute("aria-invalid", isShown);
    if (!isShown) continue;
    field.after(Object.assign(document.createElement("span"), { className: "problem", textContent: cause }));
    field.closest("details")?.setAttribute("open", "");
  }
}
