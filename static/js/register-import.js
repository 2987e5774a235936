// Shows the preview without leaving the page, which would lose the files that were chosen.

const form = /** @type {HTMLFormElement} */ (document.getElementById("register"));
const outcome = /** @type {HTMLElement} */ (document.getElementById("outcome"));
const MEGABYTE = 2 ** 20;
let isSending = false;

/**
 * @param {string} text
 * @param {"error" | "warning"} tone
 */
function say(text, tone) {
  const notice = document.createElement("p");
  notice.className = `notice ${tone}`;
  notice.setAttribute("role", tone === "error" ? "alert" : "status");
  notice.textContent = text;
  outcome.replaceChildren(notice);
}

/**
 * Takes whatever is no PDF out of the form's folder. Returns the limit that is still passed, or "".
 * @param {FormData} data
 */
function keepPdfs(data) {
  const pdfs = data
    .getAll("pdfs")
    .filter((file) => file instanceof File)
    .filter((file) => /^[^.].*\.pdf$/i.test(file.name));
  data.delete("pdfs");
  for (const file of pdfs) data.append("pdfs", file, file.name);
  const { maxFiles, maxMb } = form.dataset;
  const megabytes = Math.ceil(pdfs.reduce((sum, file) => sum + file.size, 0) / MEGABYTE);
  if (pdfs.length > Number(maxFiles)) return `The folder has ${pdfs.length} PDFs; the most is ${maxFiles}.`;
  return megabytes > Number(maxMb) ? `The PDFs come to ${megabytes} MB; the most is ${maxMb} MB.` : "";
}

/** @param {FormData} data */
async function send(data) {
  const response = await fetch(location.href, { method: "POST", body: data, redirect: "manual" });
  // The list of areas follows, and says what was stored. So does the sign-in, if that has run out.
  if (response.type === "opaqueredirect") return location.assign("/");
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const answer = page.getElementById("outcome");
  if (answer?.children.length) return outcome.replaceChildren(...answer.children);
  const cause = response.status === 413 ? "The files are too large for this site's web server." : "";
  say(cause || `The server answered ${response.status}. Reload the page, and try again.`, "error");
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (isSending) return;
  const data = new FormData(form, event.submitter);
  const limit = keepPdfs(data);
  if (limit) return say(`${limit} Import it in parts.`, "error");
  isSending = true;
  say("Sending the files…", "warning");
  try {
    await send(data);
  } catch {
    say("The files could not be sent. If you have changed one, choose it again.", "error");
  }
  isSending = false;
  outcome.focus();
});
