// The "Size an axis" tab: its result, its live sketch, the URL that stores the axis, and axis files.

import { addRow, markProblems, readAxis, updateMoveNames, writeAxis } from "./axis_form.js";
import { copyToFullForm, restorePicturedLayout, isShort, refreshShortForm, showForm } from "./axis_short_form.js";
import { $, download, locale, createLatestRunner, onClick, onSettingsChange, waitForPointerRelease, post, settings, showProblem } from "./common.js";
import { documentSettings } from "./locale.js";

const TYPING_PAUSE_MS = 150;
const URL_PREFIX = "#axis="; // after the #, so that no server's limit on a URL's length applies

const form = $("axis-form");
const status = $("axis-status");
const fileStatus = $("axis-file-status");
const placeholder = $("axis-result").innerHTML;
const [run, runSketch, runOffer] = [createLatestRunner(), createLatestRunner(), createLatestRunner()];
let shownRequest = null; // the request whose result is on the page
let isAsked = false; // whether Calculate was pressed since the form last changed
let offeredFields = {}; // the fields that the Decode tab's code would fill
let isLayoutTaken = false; // its numbers of rails and blocks are in the form, unedited
let takenCode = null; // its code, once that has been put in the form

export function initAxisTab() {
  const blank = { ...readAxis(), mass: [{}] };
  writeAxis(blank);
  showForm(true);
  refreshShortForm();
  restoreFromUrl();
  addEventListener("hashchange", restoreFromUrl);
  initEditing();
  initFileButtons(blank);
  initCodeFromDecodeTab();
  onClick("#summary-download, #summary-html", ({ dataset }) => {
    const addressee = { customer: $("axis-customer").value, reference: $("axis-reference").value };
    const { language, units } = documentSettings();
    download("v1/life/summary", { ...shownRequest, language, units, format: dataset.format, ...addressee }, status);
  });
  onSettingsChange(() => (location.hash ? handleChange() : markStale()));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    calculate();
  });
}

function initEditing() {
  $("axis-switch").addEventListener("click", () => {
    showForm(!isShort());
    redrawSketch();
  });
  onClick("[data-add]", (button) => addRow(button.dataset.add).querySelector("input, select").focus());
  onClick("[data-remove]", (button) => {
    const row = button.closest(".row");
    form.querySelector(`[data-add=${row.dataset.list}]`).focus();
    row.remove();
    updateMoveNames();
    handleChange();
  });
  onClick("[data-guide]", (button) => {
    form.elements.code.value = button.dataset.guide;
    calculate();
  });
  form.addEventListener("input", ({ target }) => {
    if (target.matches("#axis-customer, #axis-reference, #axis-file, [data-document]")) return;
    if (target.matches('[name^="move."], [name$=".during"]')) updateMoveNames(target);
    copyToFullForm(target);
    // The numbers of rails and blocks came with the code from the Decode tab, and go with it.
    if (target.dataset.for === "code" && isLayoutTaken) restorePicturedLayout();
    if (["code", "rails", "blocks_per_rail"].includes(target.dataset.for ?? target.name)) isLayoutTaken = false;
    handleChange();
  });
}

function handleChange() {
  isAsked = false;
  markStale();
  redrawSketch(TYPING_PAUSE_MS);
}

function markStale() {
  if (!shownRequest) return;
  $("axis-result").classList.add("stale");
  status.textContent = status.dataset.stale;
}

/** Builds the request's body. A code overrides another maker's guide, as on the command line. */
function buildRequest() {
  const { guide, ...axis } = readAxis();
  return { ...settings(), axis: axis.code ? axis : { guide, ...axis } };
}

/** Updates the short form and the URL and, after a pause, the sketch and the fields' errors. */
function redrawSketch(pause = 0) {
  const state = { axis: readAxis(), series: $("axis-series").value, isAsked, isShort: isShort(), taken: takenCode };
  refreshShortForm();
  history.replaceState(null, "", URL_PREFIX + encodeURIComponent(JSON.stringify(state)));
  const request = async (signal) => {
    await new Promise((resolve) => setTimeout(resolve, pause));
    const answer = await (await post("desk/axis/sketch", buildRequest(), signal)).json();
    await waitForPointerRelease();
    return answer;
  };
  const show = ({ html, problems }) => {
    $("axis-sketch").innerHTML = html;
    markProblems(problems, isAsked);
  };
  runSketch(request, show, (message) => showProblem($("axis-sketch"), message));
}

/** Loads the axis that the URL holds, if it holds one. */
function restoreFromUrl() {
  if (!location.hash.startsWith(URL_PREFIX)) return;
  let state;
  try {
    state = JSON.parse(decodeURIComponent(location.hash.slice(URL_PREFIX.length)));
  } catch {
    return showProblem($("axis-result"), status.dataset.brokenLink);
  }
  takenCode = state?.taken ?? null;
  $("axis-series").value = state?.series ?? "";
  showForm(state?.isShort === true);
  loadAxis({ ...state?.axis }, state?.isAsked);
}

/** Fills the form with an axis, and clears the result of the one before. */
function loadAxis(axis, shouldCalculate) {
  writeAxis(axis);
  shownRequest = null;
  status.textContent = "";
  $("axis-result").classList.remove("stale");
  $("axis-result").innerHTML = placeholder;
  if (shouldCalculate) calculate();
  else handleChange();
}

function initFileButtons(blank) {
  $("axis-open").addEventListener("click", () => $("axis-file").click());
  $("axis-save").addEventListener("click", () => download("desk/axis/file", { ...locale, axis: readAxis() }, fileStatus));
  $("axis-clear").addEventListener("click", () => {
    history.pushState(null, "", location); // so that Back brings the axis back
    fileStatus.textContent = "";
    loadAxis(blank, false);
  });
  $("axis-file").addEventListener("change", async ({ target }) => {
    const [file] = target.files;
    if (!file) return;
    const upload = new FormData();
    for (const [name, value] of Object.entries({ file, ...locale })) upload.set(name, value);
    try {
      const axis = await (await post("desk/axis/open", upload)).json();
      history.pushState(null, "", location);
      showForm(false);
      loadAxis(axis, false);
      fileStatus.textContent = fileStatus.dataset.opened.replace("{file}", () => file.name);
    } catch (error) {
      fileStatus.textContent = error.message;
    }
    target.value = ""; // so that the same file can be opened again
  });
}

/** Copies the Decode tab's code into the form if that has no guide, or else offers a button for it. */
function initCodeFromDecodeTab() {
  const button = $("axis-take");
  const take = () => {
    for (const [key, value] of Object.entries(offeredFields)) form.elements[key].value = value;
    takenCode = offeredFields.code;
    isLayoutTaken = true;
    button.hidden = true;
    handleChange();
  };
  const show = (fields) => {
    offeredFields = fields;
    const { code, guide } = readAxis();
    button.hidden = !offeredFields.code || offeredFields.code === code;
    button.textContent = button.dataset.text.replace("{code}", offeredFields.code ?? "");
    if (!button.hidden && offeredFields.code !== takenCode && !guide && (!code || code === takenCode)) take();
  };
  const fetchOffer = () => {
    const code = $("canonical")?.textContent;
    if ($("panel-axis").hidden) return;
    const request = async (signal) => (code ? (await post("desk/axis/guide", { ...settings(), code }, signal)).json() : {});
    runOffer(request, show, () => show({}));
  };
  button.addEventListener("click", take);
  const watcher = new MutationObserver(fetchOffer);
  watcher.observe($("panel-axis"), { attributeFilter: ["hidden"] });
  watcher.observe($("verdict"), { childList: true });
}

/** Sends the axis to the server, and shows its life and the guides that suit it. */
function calculate() {
  const body = buildRequest();
  const series = [$("axis-series").value].filter(Boolean);
  const result = $("axis-result");
  const done = () => {
    status.textContent = "";
    result.classList.remove("stale");
    // The form may have been typed in while the answer was on its way.
    if (!isAsked) return markStale();
    result.focus({ preventScroll: true });
    (innerWidth > 900 ? $("panel-axis") : result).scrollIntoView({ block: "start" });
  };
  isAsked = true;
  redrawSketch();
  status.textContent = status.dataset.busy;
  run(
    async (signal) => (await post("desk/axis", { ...body, series, is_short: isShort() }, signal)).text(),
    (html) => {
      shownRequest = body;
      result.innerHTML = html;
      done();
    },
    (message) => {
      showProblem(result, message);
      done();
    },
  );
}
