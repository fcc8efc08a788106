// The enquiry tab: it has the enquiry quoted after every edit, and makes the files that go out.

import { $, copyText, download, onClick, onSettingsChange, post, settings, showProblem, text, waitForPointerRelease } from "./common.js";
import { focusNext, forgetAnswers, initLines, paintLines, setAnswer } from "./enquiry_lines.js";
import { initLinks, openInConfigurator } from "./enquiry_links.js";
import { getEnquiry, initStore, onEnquiryChange, replaceEnquiry, restorePrevious, setDetail, store } from "./enquiry_store.js";
import { documentSettings } from "./locale.js";

export { addToEnquiry } from "./enquiry_links.js";

const DATE = /^\d{4}-\d\d-\d\d$/;

const details = $("enquiry-details");
let isOutdated = false;
let quoting = null; // resolves once the page shows the answer to the last edit
let hasPriceList = false;
let shownSummary = "";
let filesUnderWay = 0;

export function initEnquiryTab() {
  initLines(openInConfigurator);
  initLinks();
  onEnquiryChange(async () => {
    requote();
    if ($("enquiry-progress").hidden) $("enquiry-status").textContent = ""; // it was about the enquiry before this edit
    $("enquiry-reply").hidden = true;
    await waitForPointerRelease(); // a field is left as a button is pressed, and the button must stay put
    paint();
  });
  onSettingsChange(() => {
    forgetAnswers();
    paint();
    requote();
  });
  addEventListener("focus", () => store.entries.length && requote()); // the price list may have been edited meanwhile
  details.addEventListener("input", ({ target }) => target.name && readDetail(target));
  details.addEventListener("submit", (event) => event.preventDefault());
  onClick("#enquiry-files [data-format]", ({ dataset }) => makeFile(dataset.format));
  onClick("#enquiry-save", () => download("v1/quote/file", buildFileRequest("toml"), $("enquiry-status")));
  onClick("#enquiry-clear", () => {
    replaceEnquiry({});
    $("list-text").value = $("list-status").textContent = "";
    $("list-report").hidden = true;
    $("list-text").focus();
  });
  onClick("#enquiry-undo", () => {
    restorePrevious();
    paint();
    focusNext(null);
  });
  initStore();
}

function paint() {
  paintLines();
  $("enquiry-count").textContent = store.entries.filter(({ line }) => line.status !== "left-out").length || "";
  $("enquiry-undo").hidden = !store.previous;
  for (const input of details.querySelectorAll("[name]")) {
    if (input === document.activeElement || input.validity.customError) continue;
    const value = store.details[input.name] ?? "";
    if (input.name === "valid_until") input.type = !value || DATE.test(value) ? "date" : "text"; // a file may say "30 days"
    input.value = value;
  }
  details.elements.currency.parentElement.hidden = hasPriceList && !store.details.currency;
}

function readDetail(input) {
  let [value, problem] = [input.value, ""];
  if (input.name === "discount_percent") {
    value = value.replace("%", "").trim().replace(",", ".");
    if (value && !(/^\d+(\.\d*)?$/.test(value) && Number(value) <= 100)) problem = text("badDiscount");
  }
  if (input.name === "currency") {
    value = value.trim().toUpperCase();
    if (value && !/^[A-Z]{3}$/.test(value)) problem = text("badCurrency");
  }
  input.setCustomValidity(problem);
  setDetail(input.name, (!problem && value) || undefined);
}

/** Has the enquiry quoted. Edits that are made while the server works go together in the next request. */
function requote() {
  isOutdated = true;
  $("quotation").setAttribute("aria-busy", "true");
  quoting ??= quoteUntilCurrent().finally(() => (quoting = null));
}

async function quoteUntilCurrent() {
  while (isOutdated) {
    isOutdated = false;
    const [entries, enquiry, chosen] = [[...store.entries], getEnquiry(), settings()];
    try {
      const answer = entries.length ? await (await post("desk/enquiry", { ...chosen, enquiry })).json() : { lines: [], summary: "" };
      await waitForPointerRelease();
      if (JSON.stringify(chosen) !== JSON.stringify(settings())) continue;
      for (const [index, entry] of entries.entries()) setAnswer(entry, enquiry.line[index], answer.lines[index]);
      hasPriceList = answer.has_price_list;
      showSummary(answer.summary);
      $("enquiry-problem").replaceChildren();
    } catch (error) {
      forgetAnswers();
      showSummary("");
      showProblem($("enquiry-problem"), error.message);
    }
    paint();
  }
  $("quotation").removeAttribute("aria-busy");
}

/** Shows the summary if it has changed, since a screen reader reads it out each time. */
function showSummary(html) {
  if (html !== shownSummary) $("enquiry-summary").innerHTML = shownSummary = html;
}

const buildFileRequest = (format) => ({ ...documentSettings(), enquiry: getEnquiry(), format, sheets: $("enquiry-sheets").checked });

/** Saves a file of the quotation, or copies the reply. If it is a draft, says so and why. */
async function makeFile(format) {
  const [status, progress] = [$("enquiry-status"), $("enquiry-progress")];
  const unreadable = $("enquiry").querySelector("input:invalid");
  if (unreadable) return unreadable.reportValidity();
  progress.hidden = false;
  filesUnderWay += 1;
  const request = buildFileRequest(format);
  requote(); // so that the page shows the same prices as the file
  const response = await (format === "txt" ? copyReply(request, status) : download("v1/quote/file", request, status));
  filesUnderWay -= 1;
  progress.hidden = !filesUnderWay;
  if (response?.headers.get("Railcode-Draft") !== "true") return;
  await quoting;
  const reasons = [...$("enquiry-summary").querySelectorAll("li")].map((item) => item.textContent);
  status.append(Object.assign(document.createElement("b"), { className: "file-warning", textContent: [text("isDraft"), ...reasons].join(" ") }));
}

async function copyReply(request, status) {
  status.textContent = text("preparing");
  try {
    const response = await post("v1/quote/file", request);
    const reply = await response.text();
    const isCopied = await copyText(reply);
    Object.assign($("enquiry-reply"), { value: reply, hidden: isCopied });
    if (!isCopied) $("enquiry-reply").select();
    status.textContent = isCopied ? text("copied") : text("notCopied");
    return response;
  } catch (error) {
    status.textContent = error.message;
    return null;
  }
}
