// Taking in an order, pasted or as a file. It becomes lines of the enquiry, and a report of how it was read.

import { $, download, createLatestRunner, onClick, onSettingsChange, post, settings, showProblem, text } from "./common.js";
import { focusNext } from "./enquiry_lines.js";
import { extendEnquiry, replaceEnquiry, store } from "./enquiry_store.js";
import { keepAcrossReload, documentSettings } from "./locale.js";

const LARGEST_UPLOAD_MIB = 20;

const runReading = createLatestRunner();
const runReport = createLatestRunner();
let file = null; // the order that the report is about
let waiting = null; // an order that waits for the answer to "add or replace?"

export function initListTab() {
  const panel = $("panel-list");
  $("list-form").addEventListener("submit", (event) => {
    event.preventDefault();
    const pasted = $("list-text").value;
    const isPasted = Boolean(pasted.trim() || !file);
    takeOrder({ file: isPasted ? new File([pasted], text("pasted")) : file, is_pasted: isPasted });
  });
  $("list-text").addEventListener("input", () => {
    $("list-result").classList.add("stale");
    $("list-question").hidden = true;
    if (file) $("list-status").textContent = text("listChanged");
  });
  $("list-file").addEventListener("change", ({ target }) => takeChosenFile(target.files[0]));
  panel.addEventListener("dragover", (event) => event.preventDefault());
  panel.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    takeChosenFile(event.dataTransfer.files[0]);
  });
  onClick("#list-question [data-answer]", ({ dataset }) => {
    $("list-question").hidden = true;
    $("list-text").focus();
    if (dataset.answer !== "cancel") readLines(waiting, dataset.answer === "replace");
  });
  onSettingsChange(() => file && showReport(file));
  onClick("#list-download", () => download("v1/check-file", buildFormData({ file, format: "xlsx", ...documentSettings() }), $("list-download-status")));
  const before = keepAcrossReload("order", () => file && encodeFile(file));
  if (before) showReport(new File([Uint8Array.from(atob(before.content), (byte) => byte.charCodeAt(0))], before.name));
}

/** Resolves to a file's name and its content in base64, which session storage can hold. */
function encodeFile(chosen) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: chosen.name, content: reader.result.split(",")[1] ?? "" });
    reader.onerror = reject;
    reader.readAsDataURL(chosen);
  });
}

async function takeChosenFile(chosen) {
  if (!chosen) return;
  if (chosen.size > LARGEST_UPLOAD_MIB * 2 ** 20) {
    return showProblem($("list-problem"), text("tooLarge", { file: chosen.name, limit: LARGEST_UPLOAD_MIB }));
  }
  // A copy, since the browser refuses to read a file again once it has been saved anew.
  const copy = new File([await chosen.arrayBuffer()], chosen.name);
  $("list-text").value = $("list-file").value = "";
  takeOrder({ file: copy });
}

function buildFormData(fields) {
  const data = new FormData();
  for (const [name, value] of Object.entries(fields)) data.append(name, value);
  return data;
}

/** Reads an order into the enquiry. If that has lines already, asks first whether to add or replace. */
function takeOrder(order) {
  waiting = order;
  $("list-problem").replaceChildren();
  $("list-status").textContent = "";
  $("list-question").hidden = !store.entries.length;
  if (store.entries.length) $("list-question").querySelector("button").focus();
  else readLines(order, false);
  showReport(/\.toml$/i.test(order.file.name) ? null : order.file); // a saved enquiry is no order
}

function readLines(order, replaces) {
  const status = $("list-status");
  const known = replaces ? [] : store.entries.map(({ line }) => line).filter((line) => line.code && line.status !== "left-out");
  const form = buildFormData({ ...order, known_codes: known.map(({ code }) => code.replace(/\s/g, " ")).join("\n"), ...settings() });
  status.textContent = text("checking");
  runReading(
    async (signal) => (await post("desk/enquiry/read", form, signal)).json(),
    (enquiry) => {
      // Lines may have been added by hand while the order was read, so only a choice replaces any.
      (replaces || !store.entries.length ? replaceEnquiry : extendEnquiry)(enquiry);
      status.textContent = text("checked", { file: order.file.name });
      const focused = document.activeElement;
      if (focused === document.body || $("list-form").contains(focused)) focusNext(null);
    },
    (message) => {
      showProblem($("list-problem"), message);
      status.textContent = "";
      $("list-report").open = true;
    },
  );
}

function showReport(chosen) {
  file = chosen;
  $("list-report").hidden = !file;
  if (!file) return;
  const result = $("list-result");
  result.textContent = text("checking");
  result.classList.remove("stale");
  runReport(
    async (signal) => (await post("desk/list", buildFormData({ file, ...settings() }), signal)).text(),
    (html) => {
      result.innerHTML = html;
      if ($("list-unread")) $("list-report").open = true;
    },
    (message) => showProblem(result, message),
  );
}
