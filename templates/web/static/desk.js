// Starts the page: the three tabs, and the settings and the code that the URL holds.

import { initAxisTab } from "./axis.js";
import { showCode, initCodeTab } from "./code.js";
import { $, onClick, setUrlParam } from "./common.js";
import { initSawSheet } from "./cut.js";
import { initEnquiryTab } from "./enquiry.js";
import { initListTab } from "./list.js";
import { initLocale } from "./locale.js";

const tabs = [...document.querySelectorAll("[role=tab]")];

function openTab(name) {
  for (const tab of tabs) {
    const isOpen = tab.dataset.tab === name;
    tab.setAttribute("aria-selected", isOpen);
    $(tab.getAttribute("aria-controls")).hidden = !isOpen;
  }
  setUrlParam("tab", name === "code" ? "" : name);
}

for (const [index, tab] of tabs.entries()) {
  tab.addEventListener("click", () => openTab(tab.dataset.tab));
  tab.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = tabs.at((index + step) % tabs.length);
    next.focus();
    next.click();
  });
}

onClick("[data-code]", (button) => {
  openTab("code");
  showCode(button.dataset.code);
});

const address = new URLSearchParams(location.search);
if ([...$("catalog").options].some((option) => option.value === address.get("catalog"))) {
  $("catalog").value = address.get("catalog");
}
if (address.has("joints")) $("joints").checked = address.get("joints") === "yes";
$("catalog").addEventListener("change", () => setUrlParam("catalog", $("catalog").value));
$("joints").addEventListener("change", () => setUrlParam("joints", $("joints").checked ? "yes" : "no"));
if (tabs.some((tab) => tab.dataset.tab === address.get("tab"))) openTab(address.get("tab"));

initLocale();
initCodeTab(address.get("code") ?? $("code").value);
initEnquiryTab();
initSawSheet();
initListTab();
initAxisTab();
