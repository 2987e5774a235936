// Follows a note's job until the PDF is ready or the job has failed.

const POLL_MS = 700;
const panel = document.getElementById("note-progress");
let shown = "";

async function follow() {
  if (!panel.querySelector("[data-waiting]")) return;
  try {
    const response = await fetch(location.href, { headers: { "X-Part": "progress" }, redirect: "manual" });
    // Signed out, or the revision has moved on: the whole page says which.
    if (!response.ok && response.status < 500) return location.reload();
    const latest = response.ok ? await response.text() : shown;
    if (latest !== shown) panel.innerHTML = shown = latest;
  } catch {
    // The server is restarting. The job outlives that, so keep asking.
  }
  setTimeout(follow, POLL_MS);
}

setTimeout(follow, POLL_MS);
