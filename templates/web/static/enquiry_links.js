// The ways between the enquiry and the other tabs: adding a code, and changing one in the configurator.

import { $, onClick, text } from "./common.js";
import { showCode } from "./code.js";
import { focusLine, hasValidCode } from "./enquiry_lines.js";
import { extendEnquiry, onEnquiryChange, setCode, store } from "./enquiry_store.js";

const NOTICE_MS = 4000;

let noticeTimer;
let configured = null; // the entry that is open in the configurator, and whether joints are allowed for its sake

/** Adds a line with a code that a person chose. Without a quantity, the line waits for one. */
export function addToEnquiry({ code, quantity, asked, replaces, jointed }) {
  const count = Number(quantity);
  const line = { code, asked: asked ?? "", replaces: replaces || null, jointed: Boolean(jointed), status: "ready" };
  extendEnquiry({ line: [{ ...line, quantity: Number.isInteger(count) && count > 0 ? count : null }] });
  $("notice").textContent = text("added", { code });
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => ($("notice").textContent = ""), NOTICE_MS);
}

export function initLinks() {
  onClick("[data-add-code]", ({ dataset }) => {
    const jointed = "addJointed" in dataset && dataset.addJointed.toLowerCase() !== "false";
    addToEnquiry({ code: dataset.addCode, quantity: dataset.addQuantity, asked: dataset.addAsked, replaces: dataset.addReplaces, jointed });
  });
  onClick("#return-use", useConfiguredCode);
  onClick("#return-cancel", returnToLine);
  onEnquiryChange(() => configured && !store.entries.includes(configured.entry) && closeBar());
}

/** Opens a line's code in the Decode tab, under a bar that leads back to the line. */
export function openInConfigurator(entry) {
  const { code, replaces, asked, jointed } = entry.line;
  if (configured) closeBar();
  configured = { entry, lendsJoints: jointed && !$("joints").checked };
  if (configured.lendsJoints) $("joints").click(); // or the Decode tab would call the line's code invalid
  $("return-line").textContent = text("lineNumber", { number: store.entries.indexOf(entry) + 1 });
  $("return-asked").textContent = asked ?? "";
  $("return-status").textContent = "";
  $("return-bar").hidden = false;
  $("tab-code").click();
  showCode(code || replaces || asked || "");
}

async function useConfiguredCode() {
  const code = await readDecodedCode();
  if (!configured) return;
  if (!code) return void ($("return-status").textContent = text("noValidCode"));
  const { entry } = configured;
  setCode(entry, code, { wasValid: hasValidCode(entry), jointed: $("joints").checked || entry.line.jointed });
  returnToLine();
}

/** Resolves to the code that the Decode tab shows once it has its answer, if it shows one. */
async function readDecodedCode() {
  const panel = $("panel-code");
  while (panel.hasAttribute("aria-busy")) {
    if (!$("code-error").hidden) return null;
    await new Promise(requestAnimationFrame);
  }
  return $("canonical")?.textContent;
}

function closeBar() {
  if (configured.lendsJoints && $("joints").checked) $("joints").click();
  $("return-bar").hidden = true;
  configured = null;
}

function returnToLine() {
  const { entry } = configured;
  closeBar();
  $("tab-list").click();
  focusLine(entry);
}
