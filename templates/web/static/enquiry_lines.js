// The lines of the enquiry on the page: showing them, and taking a person's edits.

import { $, onClick, text } from "./common.js";
import { acceptLine, doubtPrice, editLine, extendEnquiry, leaveOut, removeEntry, setCode, setPrice, setQuantity, setText, store, takeBack } from "./enquiry_store.js";

const LARGEST_QUANTITY = 1_000_000;
const PRICE = /^\d{1,12}([.,]\d{1,2})?$/; // three decimals could be a thousands separator

const list = $("enquiry-lines");
const rows = new Map(); // by entry
const entries = new WeakMap(); // by row
const painted = new WeakMap(); // by row: the line, answer and state that it shows
let answers = new WeakMap(); // by entry: the server's last answer, with the line that it was for

const field = (row, name) => row.querySelector(`[name=${name}]`);
const button = (row, action) => row.querySelector(`[data-action=${action}]`);
const isTextLine = (line) => typeof line.text === "string";
const offerField = (entry) => field(rows.get(entry), isTextLine(entry.line) ? "text" : "code");

/** Returns the server's answer for a line, unless the line has been edited since. */
function getAnswer(entry) {
  const answer = answers.get(entry);
  return answer?.line === entry.line ? answer : null;
}

export const hasValidCode = (entry) => Boolean(getAnswer(entry)?.valid);

/** Records what the server answered for `line`, and takes over its spelling of the code. */
export function setAnswer(entry, line, answer) {
  if (entry.line === line) line.code = answer.code;
  answers.set(entry, { ...answer, line });
}

export function forgetAnswers() {
  answers = new WeakMap();
}

/** Returns the state that a line is shown in. It is "ready" only on the server's word. */
function getState(entry) {
  const answer = getAnswer(entry);
  if (entry.line.status !== "ready") return entry.line.status;
  if (!answer) return "pending";
  return answer.status === "ready" && answer.lacks_price ? "unpriced" : answer.status;
}

/** Brings the page up to date with the enquiry. Only the rows that have changed are touched. */
export function paintLines() {
  const wanted = new Set(store.entries);
  for (const [entry, row] of rows) {
    if (wanted.has(entry)) continue;
    row.remove();
    rows.delete(entry);
  }
  for (const entry of store.entries) paintRow(rows.get(entry) ?? createRow(entry), entry);
}

function createRow(entry) {
  const row = $("enquiry-line").content.firstElementChild.cloneNode(true);
  row.querySelector(".asked").textContent = entry.line.asked ?? "";
  rows.set(entry, row);
  entries.set(row, entry);
  list.append(row);
  return row;
}

function paintRow(row, entry) {
  const { line } = entry;
  const [answer, before] = [answers.get(entry), painted.get(row)];
  const wrong = line.status === "left-out" ? null : [...row.querySelectorAll("input")].find((input) => input.validity.customError);
  const isTyping = Boolean(row.querySelector("[data-typing]"));
  const state = wrong ? "review" : isTyping && getState(entry) === "ready" ? "pending" : getState(entry);
  if (before?.line === line && before.answer === answer && before.state === state && before.wrong === wrong) return;
  painted.set(row, { line, answer, state, wrong });

  const focused = row.contains(document.activeElement) ? document.activeElement : null;
  row.dataset.state = state;
  row.classList.toggle("outdated", !getAnswer(entry));
  Object.assign(row.querySelector(".fault"), { hidden: !wrong, textContent: wrong?.validationMessage ?? "" });
  paintFields(row, line, answer);
  paintButtons(row, line, state);
  if (answer?.html !== before?.answer?.html) replaceFindings(row.querySelector(".findings"), answer?.html ?? "");
  if (focused && !focused.offsetParent) row.focus({ preventScroll: true });
}

function paintFields(row, line, answer) {
  for (const input of row.querySelectorAll("input")) {
    if (!input.dataset.typing && !input.validity.customError) input.value = line[input.name] ?? "";
    input.disabled = line.status === "left-out";
  }
  for (const label of row.querySelectorAll("[data-kind]")) label.hidden = (label.dataset.kind === "text") !== isTextLine(line);
  field(row, "unit_price").placeholder = answer?.unit_price ?? "";
  row.querySelector(".amount b").textContent = answer?.amount || "–";
}

function paintButtons(row, line, state) {
  const isOffered = state !== "left-out";
  const shown = {
    accept: state === "review",
    configure: isOffered && !isTextLine(line),
    useText: isOffered && !isTextLine(line) && !line.code,
    useCode: isOffered && isTextLine(line),
    leaveOut: isOffered,
    takeBack: !isOffered,
    remove: !isOffered,
  };
  for (const [action, isShown] of Object.entries(shown)) button(row, action).hidden = !isShown;
}

/** Replaces what the server says of a line, keeping its open folds and the focus on one of them. */
function replaceFindings(findings, html) {
  const fold = (name) => findings.querySelector(`[data-fold=${name}]`);
  const opened = [...findings.querySelectorAll("[open]")].map(({ dataset }) => dataset.fold);
  const focused = findings.querySelector("summary:focus")?.parentElement.dataset.fold;
  findings.innerHTML = html;
  for (const name of opened) fold(name)?.setAttribute("open", "");
  if (focused) fold(focused)?.firstElementChild.focus({ preventScroll: true });
}

/** Takes what was typed into a line's field. A figure that cannot be read is cleared, and marked. */
function commitField(input) {
  if (!input?.dataset.typing) return;
  delete input.dataset.typing;
  const entry = entries.get(input.closest(".line"));
  const typed = input.value.trim();
  if (input.name === "code") setCode(entry, typed || null, { wasValid: hasValidCode(entry) });
  if (input.name === "text") setText(entry, typed);
  if (input.name === "quantity") {
    const isWhole = /^\d+$/.test(typed) && Number(typed) > 0 && Number(typed) <= LARGEST_QUANTITY;
    input.setCustomValidity(isWhole || !typed ? "" : text("badQuantity"));
    setQuantity(entry, isWhole ? Number(typed) : null);
  }
  if (input.name === "unit_price") {
    input.setCustomValidity(PRICE.test(typed) || !typed ? "" : text("badPrice"));
    if (input.validity.customError) doubtPrice(entry, input.validationMessage);
    else setPrice(entry, typed.replace(",", ".") || null);
  }
}

/** Moves the focus to a line: to what it still needs, or else to the line itself. */
export function focusLine(entry, options) {
  paintLines();
  const row = rows.get(entry);
  const needed = { review: findLackingField(entry) ?? button(row, "accept"), unpriced: field(row, "unit_price") };
  (needed[getState(entry)] ?? row).focus({ preventScroll: true });
  if (!options?.preventScroll) row.scrollIntoView({ block: "nearest" });
}

function findLackingField(entry) {
  const { code, text: words, quantity } = entry.line;
  if (!(words || code) || (code && getAnswer(entry)?.valid === false)) return offerField(entry);
  return quantity ? rows.get(entry).querySelector("input:invalid") : field(rows.get(entry), "quantity");
}

const isInReview = (entry) => getState(entry) === "review";
const lacksPrice = (entry) => entry.line.status !== "left-out" && !entry.line.unit_price && answers.get(entry)?.lacks_price;

/** Moves the focus to the next line in review after `entry`, or to a missing price, or to the PDF's button. */
export function focusNext(entry, options) {
  const start = store.entries.indexOf(entry) + 1;
  const following = [...store.entries.slice(start), ...store.entries.slice(0, start)];
  const [inReview, unpriced] = [following.find(isInReview), following.find(lacksPrice)];
  paintLines();
  if (inReview) focusLine(inReview, options);
  else (unpriced ? field(rows.get(unpriced), "unit_price") : $("enquiry-pdf")).focus(options);
}

function switchKind(entry, changes) {
  editLine(entry, changes);
  paintLines();
  offerField(entry).focus();
}

const ACTIONS = {
  accept(entry, _, focusOptions) {
    const lacking = findLackingField(entry);
    if (lacking) return lacking.focus();
    acceptLine(entry);
    focusNext(entry, focusOptions);
  },
  choose(entry, code, focusOptions) {
    setCode(entry, code, { wasValid: hasValidCode(entry) });
    (isInReview(entry) ? focusLine : focusNext)(entry, focusOptions);
  },
  leaveOut(entry) {
    leaveOut(entry);
    paintLines();
    button(rows.get(entry), "takeBack").focus();
  },
  takeBack(entry) {
    takeBack(entry);
    focusLine(entry);
  },
  remove(entry) {
    const index = store.entries.indexOf(entry);
    removeEntry(entry);
    const neighbour = store.entries[index] ?? store.entries.at(-1);
    (rows.get(neighbour) ?? $("list-text")).focus();
  },
  useText: (entry) => switchKind(entry, { code: null, text: "" }),
  useCode: (entry) => switchKind(entry, { text: null }),
};

/** Starts to take edits. `configure` opens a line in the configurator. */
export function initLines(configure) {
  const actions = { ...ACTIONS, configure };
  onClick("#enquiry-lines [data-action]", (pressed, { detail: clicks }) => {
    // The second click of a double click, like a key that is held, would land on a line that nobody has read.
    if (clicks > 1) return;
    actions[pressed.dataset.action](entries.get(pressed.closest(".line")), pressed.value, { preventScroll: clicks > 0 });
  });
  list.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    if (event.repeat) event.preventDefault();
    commitField(event.target);
  });
  list.addEventListener("input", ({ target }) => {
    target.dataset.typing = "true";
    paintLines();
  });
  list.addEventListener("focusout", ({ target }) => commitField(target));
  addEventListener("pagehide", () => commitField(list.querySelector("[data-typing]")));
  onClick("[data-new-line]", ({ dataset }) => {
    const line = dataset.newLine === "text" ? { text: "", quantity: 1 } : {};
    const [entry] = extendEnquiry({ line: [{ ...line, status: "ready" }] });
    paintLines();
    offerField(entry).focus();
  });
  onClick("[data-go-to]", ({ dataset }) => {
    const entry = store.entries.find(dataset.goTo === "review" ? isInReview : lacksPrice);
    if (entry) focusLine(entry);
  });
}
