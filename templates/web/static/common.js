// Talking to the server, and the few helpers that every tab uses.

const RETRY_MS = 2000;
const SLOW_RESPONSE_MS = 5000;

export const $ = (id) => document.getElementById(id);

/** Returns one of the texts in script_texts.html, with its values filled in. */
export const text = (name, values = {}) => $("texts").dataset[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);

/** Handles clicks on every element that matches the selector, including those added later. */
export function onClick(selector, handle) {
  document.addEventListener("click", (event) => {
    const element = event.target.closest(selector);
    if (element) handle(element, event);
  });
}

/** Stores a value in the URL's query, or removes it if it is empty. */
export function setUrlParam(name, value) {
  const url = new URL(location);
  if (value) url.searchParams.set(name, value);
  else url.searchParams.delete(name);
  history.replaceState(null, "", url);
}

/** The language and units that the page was rendered in. */
export const locale = { language: $("language").value, units: $("units").value };

export const settings = () => ({ catalog: $("catalog").value, allow_joints: $("joints").checked, ...locale });

export function onSettingsChange(handle) {
  for (const id of ["catalog", "joints"]) $(id).addEventListener("change", handle);
}

/** Returns a function that runs a request, and shows its answer unless a newer one has begun. */
export function createLatestRunner() {
  let current = null;
  return async (request, show, fail) => {
    current?.abort();
    const own = (current = new AbortController());
    try {
      const answer = await request(own.signal);
      if (!own.signal.aborted) show(answer);
    } catch (error) {
      if (!own.signal.aborted) fail(error.message);
    }
  };
}

/** Posts JSON or a form. Retries while the server is down or busy, and asks for the API key if one is needed. */
export async function post(path, body, signal) {
  const isForm = body instanceof FormData;
  for (;;) {
    const key = sessionStorage.getItem("key");
    const headers = new Headers(isForm ? {} : { "Content-Type": "application/json" });
    if (key) headers.set("X-API-Key", key);
    const response = await tryFetch(path, { method: "POST", headers, signal, body: isForm ? body : JSON.stringify(body) });
    if (response?.ok) return response;
    if (response?.status === 401) await askForKey(Boolean(key));
    else if (response && !response.headers.has("Retry-After")) throw new Error(await readErrorDetail(response));
    else await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

/** Fetches once. If the server cannot be reached, shows a banner and returns null. */
async function tryFetch(path, options) {
  const isAlive = () => fetch("healthz", { signal: AbortSignal.timeout(SLOW_RESPONSE_MS) }).then((r) => r.ok, () => false);
  const watch = setTimeout(async () => ($("away").hidden = await isAlive()), SLOW_RESPONSE_MS);
  try {
    const response = await fetch(path, options);
    const isFromProxy = response.status > 500 && !response.headers.get("Content-Type")?.includes("problem");
    $("away").hidden = !isFromProxy;
    return isFromProxy ? null : response;
  } catch (error) {
    if (options.signal?.aborted) throw error;
    $("away").hidden = false;
    return null;
  } finally {
    clearTimeout(watch);
  }
}

async function readErrorDetail(response) {
  const problem = await response.json().catch(() => ({}));
  return problem.detail ?? text("badStatus", { status: response.status });
}

let keyRequest = null;

function askForKey(wasWrong) {
  keyRequest ??= new Promise((resolve) => {
    const before = document.activeElement;
    $("key-prompt").textContent = wasWrong ? text("keyRefused") : text("keyNeeded");
    $("key-form").hidden = false;
    $("key").focus();
    $("key-form").onsubmit = (event) => {
      event.preventDefault();
      // A header holds bytes, so the key goes as UTF-8.
      sessionStorage.setItem("key", String.fromCharCode(...new TextEncoder().encode($("key").value.trim())));
      $("key").value = "";
      $("key-form").hidden = true;
      before?.focus();
      keyRequest = null;
      resolve();
    };
  });
  return keyRequest;
}

let release = Promise.resolve();
document.addEventListener("pointerdown", () => {
  release = new Promise((resolve) => {
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => setTimeout(resolve), { once: true });
    setTimeout(resolve, 1000); // an open list of options reports no release
  });
});

/** Resolves once no pointer is pressed. A control replaced during a press would lose its click. */
export const waitForPointerRelease = () => release;

/** Posts a request and saves the response as a file, reporting progress in the element `status`. Resolves to the response, or to null. */
export async function download(path, body, status) {
  status.textContent = text("preparing");
  try {
    const response = await post(path, body);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await response.blob());
    link.download = response.headers.get("Content-Disposition").split('"')[1];
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    status.textContent = text("saved", { file: link.download });
    const warning = response.headers.get("Railcode-Warning");
    if (warning) status.append(Object.assign(document.createElement("span"), { className: "file-warning", textContent: decodeURIComponent(warning) }));
    return response;
  } catch (error) {
    status.textContent = error.message;
    return null;
  }
}

/** Puts a text on the clipboard. Resolves to whether the browser allowed that. */
export async function copyText(content) {
  try {
    await navigator.clipboard.writeText(content);
    return true;
  } catch {
    // Over plain HTTP on a network there is no clipboard object, but the old command works.
    const fill = (event) => {
      event.clipboardData.setData("text/plain", content);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const isCopied = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return isCopied;
  }
}

export function showProblem(target, message) {
  const paragraph = Object.assign(document.createElement("p"), { className: "banner error", textContent: message });
  paragraph.setAttribute("role", "alert");
  target.replaceChildren(paragraph);
}
