// The saw sheet under the enquiry. The drawing and every download come from one plan, since solving
// again may give another. The plan is dropped as soon as anything that it was made from changes.

import { $, download, onClick, onSettingsChange, post, settings, showProblem } from "./common.js";
import { getEnquiry, onEnquiryChange } from "./enquiry_store.js";

let plan = null;
let planning = null; // aborts the request that is under way

export function initSawSheet() {
  onEnquiryChange(dropPlan);
  onSettingsChange(dropPlan);
  $("cut-form").addEventListener("input", dropPlan);
  $("cut-form").addEventListener("submit", (event) => {
    event.preventDefault();
    makePlan();
  });
  onClick("#cut-files [data-format]", ({ dataset }) => download("v1/cut/file", { ...settings(), plan, format: dataset.format }, $("cut-status")));
}

function dropPlan() {
  planning?.abort();
  plan = null;
  $("cut-files").hidden = $("cut-progress").hidden = true;
  $("cut-plan").textContent = $("cut-status").textContent = "";
}

async function makePlan() {
  const unreadable = $("enquiry").querySelector("input:invalid");
  if (unreadable) return unreadable.reportValidity();
  dropPlan();
  const { signal } = (planning = new AbortController());
  $("cut-progress").hidden = false;
  try {
    const [kerf, shortest_remnant] = [$("cut-kerf"), $("cut-remnant")].map((input) => (input.value ? input.valueAsNumber : undefined));
    const request = { ...getEnquiry(), ...settings(), kerf, shortest_remnant, stock: await readStock(signal) };
    const answer = await (await post("desk/cut", request, signal)).json();
    if (signal.aborted) return;
    plan = answer.plan;
    $("cut-plan").innerHTML = answer.html;
    $("cut-files").hidden = false;
    $("cut-plan").focus({ preventScroll: true });
    $("cut").scrollIntoView();
  } catch (error) {
    if (signal.aborted) return;
    showProblem($("cut-plan"), error.message);
  }
  $("cut-progress").hidden = true;
}

async function readStock(signal) {
  const [file] = $("cut-stock").files;
  if (!file) return null;
  const form = new FormData();
  // A file that was edited after it was chosen fails here, and not as a server that seems to be down.
  form.set("file", new Blob([await file.arrayBuffer()]), file.name);
  for (const [key, value] of Object.entries(settings())) form.set(key, value);
  return (await post("desk/cut/stock", form, signal)).json();
}
