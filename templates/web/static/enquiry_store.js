// The enquiry that is being worked on, the edits that can be made to it, and its place in storage.
//
// This is the only copy that counts. An edit changes it at once, and the server's answers only
// describe it, so a slow answer cannot undo an edit. Each entry's `line` has the keys of an enquiry
// file, and is replaced on every edit, which tells an answer that it is out of date.

import { $ } from "./common.js";

const STORAGE_KEY = `enquiry ${location.pathname}`;
// The reasons for review that a person answers by giving a code, or a quantity. Any other needs Accept.
const CODE_REASONS = ["replacement", "no-replacement", "invalid-code", "in-words", "jointed-rail"];
const QUANTITY_REASONS = ["unclear-quantity", "unlabelled-quantity", "rails-or-axes", "several-items", "not-pieces", "further-rows", "amount-differs"];
const MOST_SUGGESTIONS = 8;

const listeners = [];

/** `details` are the enquiry's own keys. `previous` is the enquiry that this one replaced. */
export const store = { details: {}, entries: [], previous: null };

export const onEnquiryChange = (listener) => listeners.push(listener);

/** Returns the enquiry as the server takes it. */
export const getEnquiry = () => ({ ...store.details, line: store.entries.map(({ line }) => line) });

export function initStore() {
  load();
  addEventListener("storage", ({ key }) => key === STORAGE_KEY && load()); // another window edited it
}

function load() {
  try {
    const { details, entries, previous } = JSON.parse(localStorage.getItem(STORAGE_KEY)) ?? store;
    if (entries.every(({ line }) => line)) Object.assign(store, { details, entries, previous });
  } catch (error) {
    $("storage-problem").hidden = !(error instanceof DOMException);
  }
  for (const listener of listeners) listener();
}

function tryToStore(value) {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

function commit() {
  $("storage-problem").hidden = tryToStore(store) || tryToStore({ ...store, previous: null });
  for (const listener of listeners) listener();
}

/** Replaces the enquiry, and keeps the one before for `restorePrevious`. */
export function replaceEnquiry({ line = [], ...details }) {
  if (store.entries.length) store.previous = { details: store.details, entries: store.entries };
  Object.assign(store, { details, entries: line.map((each) => ({ line: each })) });
  commit();
}

/** Swaps the enquiry with the one before it, so that neither is lost. */
export function restorePrevious() {
  const { details, entries, previous } = store;
  Object.assign(store, previous, { previous: entries.length ? { details, entries } : null });
  commit();
}

/** Adds an enquiry's lines, and those of its details that are still empty here. Returns the new entries. */
export function extendEnquiry({ line, ...details }) {
  const added = line.map((each) => ({ line: each }));
  for (const [key, value] of Object.entries(details)) store.details[key] ||= value;
  store.entries.push(...added);
  commit();
  return added;
}

export function setDetail(key, value) {
  store.details[key] = value;
  commit();
}

export function removeEntry(entry) {
  store.entries = store.entries.filter((each) => each !== entry);
  commit();
}

export function editLine(entry, changes) {
  entry.line = { ...entry.line, ...changes };
  commit();
}

/** Makes an edit that answers some reasons for review. If it confirms the line and no reason is left, the line is ready. */
function answerReasons(entry, changes, answered, confirms) {
  const { review: before = [], status } = entry.line;
  const review = before.filter(({ reason }) => !answered.includes(reason));
  const isSettled = status === "review" && !review.length && (confirms || before.length > 0);
  editLine(entry, { ...changes, review, status: isSettled ? "ready" : status });
}

/** Offers a code that a person chose. The code before it stays at hand as a suggestion. */
export function setCode(entry, code, { wasValid = false, jointed = entry.line.jointed } = {}) {
  const others = new Set([...(wasValid ? [entry.line.code] : []), ...(entry.line.suggestions ?? [])]);
  others.delete(code);
  // A price that was typed for one product must not pass to another.
  const price = wasValid && code !== entry.line.code ? { unit_price: null } : {};
  answerReasons(entry, { ...price, code, text: null, jointed, suggestions: [...others].slice(0, MOST_SUGGESTIONS) }, CODE_REASONS, true);
}

export const setText = (entry, text) => answerReasons(entry, { text, code: null }, CODE_REASONS, true);

export const setQuantity = (entry, quantity) => answerReasons(entry, { quantity }, QUANTITY_REASONS, !entry.line.quantity);

export const setPrice = (entry, price) => answerReasons(entry, { unit_price: price }, ["unclear-price"], false);

/** Holds a line back for a price that could not be read, so that it does not go out at the list's. */
export function doubtPrice(entry, message) {
  const others = (entry.line.review ?? []).filter(({ reason }) => reason !== "unclear-price");
  editLine(entry, { unit_price: null, status: "review", review: [...others, { reason: "unclear-price", message }] });
}

export const acceptLine = (entry) => editLine(entry, { status: "ready", review: [] });

export function leaveOut(entry) {
  if (entry.line.status === "left-out") return;
  entry.statusBefore = entry.line.status;
  editLine(entry, { status: "left-out" });
}

export const takeBack = (entry) => editLine(entry, { status: entry.statusBefore ?? "review" });
