"""From a key press in the editor to the new φ on the screen, timed inside Chromium."""

from collections.abc import Iterator
from statistics import median

from benchmark.documents import large_document
from benchmark.measuring import Measurement
from benchmark.serving import running_site
from tests.browser.editor.editing import Editor
from tests.real import browsing

# Ends in the task after the frame that shows a different φ as current.
_START_WATCH = """() => {
  const bar = document.querySelector("#result-bar");
  const phi = () => bar.querySelector(".phi").textContent;
  const before = phi();
  let pressedAt;
  addEventListener("keydown", (event) => { pressedAt = event.timeStamp; }, {once: true, capture: true});
  window.elapsed = new Promise((done) => {
    const watch = new MutationObserver(() => {
      if (bar.dataset.status !== "current" || phi() === before) return;
      watch.disconnect();
      requestAnimationFrame(() => setTimeout(() => done(performance.now() - pressedAt)));
    });
    watch.observe(bar, {subtree: true, childList: true, attributes: true});
  });
}"""


def editor() -> Iterator[Measurement]:
    with running_site() as site, browsing.chromium() as browser:
        page = browser.new_page(base_url=site.url, viewport=browsing.DESKTOP)
        browsing.sign_in_with_password(page, site, "engineer")
        for rows, aim in ((50, 150), (1000, 500)):
            tree = large_document(rows)
            tree["components"][0] |= {"count": 1, "failure_rate": "1e-3 /h", "leak": "9000 scfm"}
            editing = Editor(site, page).file(tree, "components")
            times = [_edit(editing, digit) for digit in "234567891234"]
            yield Measurement(f"Edit to new φ on the screen, {rows:,} rows", median(times[1:]), "ms", aim=aim)


def _edit(editing: Editor, digit: str) -> float:
    """One key changes the first row's count, which the editor reads as it is typed."""
    page = editing.page
    editing.cell(1, "count").click(position={"x": 8, "y": 8})
    page.evaluate(_START_WATCH)
    page.keyboard.press(digit)
    elapsed = float(page.evaluate("window.elapsed"))
    page.keyboard.press("Enter")
    editing.saved()
    return elapsed
