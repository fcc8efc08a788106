// The "Check a list" tab. Pasted text and dropped files both go to the server as a file.

import { $, download, createLatestRunner, onClick, onSettingsChange, post, settings, showProblem, text } from "./common.js";
import { keepAcrossReload, documentSettings } from "./locale.js";

const LARGEST_UPLOAD_MIB = 20;

const run = createLatestRunner();
let file = null;

export function initListTab() {
  const panel = $("panel-list");
  $("list-form").addEventListener("submit", (event) => {
    event.preventDefault();
    const pasted = $("list-text").value;
    check(pasted.trim() || !file ? new File([pasted], text("pasted")) : file);
  });
  $("list-text").addEventListener("input", () => {
    $("list-result").classList.add("stale");
    if (file) $("list-status").textContent = text("listChanged");
  });
  $("list-file").addEventListener("change", ({ target }) => checkChosenFile(target.files[0]));
  panel.addEventListener("dragover", (event) => event.preventDefault());
  panel.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    checkChosenFile(event.dataTransfer.files[0]);
  });
  onSettingsChange(() => file && check(file));
  onClick("#list-download", () => download("v1/check-file", buildFormData("xlsx", documentSettings()), $("list-status")));
  const before = keepAcrossReload("order", () => file && encodeFile(file));
  if (before) check(new File([Uint8Array.from(atob(before.content), (byte) => byte.charCodeAt(0))], before.name));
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

async function checkChosenFile(chosen) {
  if (!chosen) return;
  if (chosen.size > LARGEST_UPLOAD_MIB * 2 ** 20) {
    return showProblem($("list-result"), text("tooLarge", { file: chosen.name, limit: LARGEST_UPLOAD_MIB }));
  }
  // A copy, since the browser refuses to read a file again once it has been saved anew.
  const copy = new File([await chosen.arrayBuffer()], chosen.name);
  $("list-text").value = $("list-file").value = "";
  check(copy);
}

function buildFormData(format, chosen = settings()) {
  const data = new FormData();
  for (const [name, value] of Object.entries({ file, format, ...chosen })) data.append(name, value);
  return data;
}

function check(chosen) {
  file = chosen;
  const [result, status] = [$("list-result"), $("list-status")];
  status.textContent = text("checking");
  result.replaceChildren();
  result.classList.remove("stale");
  run(
    async (signal) => (await post("desk/list", buildFormData("json"), signal)).text(),
    (html) => {
      result.innerHTML = html;
      status.textContent = text("checked", { file: chosen.name });
    },
    (message) => {
      showProblem(result, message);
      status.textContent = "";
    },
  );
}
