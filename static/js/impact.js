// Follows the recalculation of an edition's impact, and shows the result when it ends.

const panel = document.getElementById("impact-progress");
const step = panel.querySelector("[role=status]");

async function follow(waitMs) {
  try {
    const response = await fetch(panel.dataset.address);
    // A redirect or a refusal means that the sign-in or the draft is gone. The page itself says which.
    if (response.redirected || (!response.ok && response.status < 500)) return location.reload();
    const job = await response.json();
    if (!job.running) return location.reload();
    panel.querySelector("progress").value = job.progress;
    step.textContent = job.step || "Waiting for a worker";
  } catch {
    step.textContent = "The server does not answer. Trying again.";
  }
  setTimeout(follow, waitMs, Math.min(waitMs * 1.3, 3000));
}

follow(300);
