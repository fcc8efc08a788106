// The "Decode" tab: a text box and pickers. The server interprets both, and keeps them in step.

import { $, download, createLatestRunner, onClick, onSettingsChange, waitForPointerRelease, post, setUrlParam, settings, text } from "./common.js";
import { documentSettings } from "./locale.js";
import { toServerValue } from "./units.js";

const TYPING_PAUSE_MS = 60;

const box = $("code");
const run = createLatestRunner();
let selection = {};
let typedWith = {}; // the quantity and the words that came with the code, which a pick keeps
let isJointed = false; // whether joints were accepted for this one code
let code = null;
let otherMakersNumber = null; // set if the box holds one that has a replacement sheet
let isPicking = false; // whether the last input came from a picker, and not from the box
let pendingAnswer = Promise.resolve();

export function initCodeTab(typed) {
  box.value = typed;
  box.addEventListener("input", () => {
    $("marks").replaceChildren();
    decode(TYPING_PAUSE_MS);
  });
  box.addEventListener("scroll", () => ($("marks").scrollLeft = box.scrollLeft));
  onSettingsChange(() => refresh());
  $("stroke").addEventListener("input", () => refresh(TYPING_PAUSE_MS));
  $("reset").addEventListener("click", () => showCode(""));
  addEventListener("popstate", () => {
    box.value = new URLSearchParams(location.search).get("code") ?? "";
    decode();
  });
  initPickers();
  initActions();
  decode();
}

/** Puts a code in the box and decodes it, as a new entry in the browser's history. */
export function showCode(typed) {
  history.pushState(null, "", location); // so that Back brings the customer's own code back
  box.value = typed;
  box.focus();
  decode();
}

function decode(pause = 0) {
  isPicking = isJointed = false;
  requestView({ text: box.value }, pause);
}

function refresh(pause = 0) {
  requestView(isPicking ? { selection, ...typedWith } : { text: box.value }, pause);
}

/** Sets one picker's value, or clears it if the value is empty, and updates the tab. */
function pick(name, value, clearsConflicts = name === "kind") {
  const { [name]: _, ...others } = selection;
  // The newest choice goes first, so it wins over any that conflict with it.
  selection = value ? { [name]: value, ...others } : others;
  isPicking = true;
  if (name === "kind") typedWith = {}; // a number of blocks is not a number of rails
  requestView({ selection, ...typedWith, clears_conflicts: clearsConflicts });
}

/** Adds the joints that were accepted for this code to the page's or a document's settings. */
const withJoints = (given) => ({ ...given, allow_joints: given.allow_joints || isJointed });

function requestView(question, pause = 0) {
  // Until the answer is in, nothing may be copied or downloaded for the code before.
  code = otherMakersNumber = null;
  $("panel-code").setAttribute("aria-busy", "true");
  const request = async (signal) => {
    if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
    const answer = await (await post("desk/code", { ...withJoints(settings()), stroke: toServerValue($("stroke")), ...question }, signal)).json();
    await waitForPointerRelease();
    return answer;
  };
  pendingAnswer = run(request, show, (message) => Object.assign($("code-error"), { hidden: false, textContent: message }));
}

/** Puts the server's answer on the page, keeping the focus, open sections and scroll position. */
function show(answer) {
  const focused = document.activeElement?.id;
  const pickersAt = $("pickers").getBoundingClientRect().top;
  // A section that the last code opened closes again when another code is typed.
  const kept = isPicking ? "details[open]" : "details[open]:not([data-in-use])";
  const opened = [...$("pickers").querySelectorAll(kept)].map(({ id }) => id);
  typedWith = { quantity: answer.quantity, asked: answer.asked };
  ({ selection, code, replaced: otherMakersNumber } = answer);
  if (isPicking) box.value = answer.text;
  for (const [id, html] of Object.entries(answer.html)) $(id).innerHTML = html;
  for (const id of opened) $(id)?.setAttribute("open", "");
  if (focused?.startsWith("pick-")) $(focused)?.focus();
  box.setAttribute("aria-invalid", answer.is_invalid);
  $("marks").scrollLeft = box.scrollLeft;
  $("code-error").hidden = true;
  $("configure").hidden = !answer.has_pickers;
  $("sheet-form").hidden = !code && !otherMakersNumber;
  $("sheet-actions").hidden = !code;
  $("accessories-card").hidden = !answer.html.accessories;
  $("sheet-status").textContent = "";
  $("panel-code").removeAttribute("aria-busy");
  // What is above the pickers changes height, and must not move them from under the pointer.
  if (isPicking) scrollBy(0, $("pickers").getBoundingClientRect().top - pickersAt);
  setUrlParam("code", box.value.trim().slice(0, 300));
}

function initPickers() {
  onClick("#pickers [type=radio]", (radio, event) => {
    for (const why of document.querySelectorAll(".why")) why.hidden = true;
    if (!radio.ariaDisabled) return pick(radio.name, radio.value);
    event.preventDefault();
    const why = radio.closest(".picker").querySelector(".why");
    why.firstChild.textContent = text("unavailable", { choice: radio.value, reason: radio.getAttribute("aria-description") });
    why.hidden = false;
    why.lastChild.onclick = () => {
      radio.focus();
      pick(radio.name, radio.value, true);
    };
  });
  $("pickers").addEventListener("change", ({ target }) => {
    if (target.type !== "radio" && target.reportValidity()) pick(target.name, target.value.trim());
  });
}

/** Waits for any request under way, and then calls `act` if there is a usable code. */
async function withCode(act) {
  await pendingAnswer;
  if (code) act();
}

function initActions() {
  const status = $("sheet-status");
  const addressee = () => ({ customer: $("customer").value, reference: $("reference").value });
  onClick("#allow-joint", () => {
    isJointed = true;
    box.focus();
    refresh();
  });
  $("copy-code").addEventListener("click", () => withCode(() => copy(code, status)));
  $("copy-link").addEventListener("click", () => withCode(() => copy(location.href, status)));
  onClick("[data-cad]", ({ dataset }) => withCode(() => download("v1/cad", { ...withJoints(documentSettings()), code, format: dataset.cad }, status)));
  $("sheet-form").addEventListener("submit", (event) => {
    event.preventDefault();
    withCode(() => download("v1/datasheet", { ...withJoints(documentSettings()), code, format: event.submitter?.value || "pdf", ...addressee() }, status));
  });
  onClick("[data-replacement]", ({ dataset, parentElement }) => {
    if (otherMakersNumber) download("v1/replacement-sheet", { ...documentSettings(), code: otherMakersNumber, choose: dataset.replacement, format: dataset.format, ...addressee() }, parentElement.querySelector("[role=status]"));
  });
}

async function copy(content, status) {
  try {
    await navigator.clipboard.writeText(content);
  } catch {
    // Over plain HTTP on a network there is no clipboard object, but the old command works.
    const fill = (event) => {
      event.clipboardData.setData("text/plain", content);
      event.preventDefault();
    };
    document.addEventListener("copy", fill, { once: true });
    document.execCommand("copy");
  }
  status.textContent = text("copied");
}
