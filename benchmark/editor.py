"""From a key press in the editor to the new φ on the screen, timed inside Chromium."""

from collections.abc import Iterator
from statistics import median

from playwright.sync_api import Browser

from benchmark.documents import large_document
from benchmark.measuring import Measurement, ratio
from benchmark.serving import running_site
from tests.browser.editor.editing import Editor
from tests.real import browsing
from tests.real.site import Site

_DIGITS = "2345678923456789"
# A count changes how often a leak comes, and a leak what it does to the air.
_EDITS = {"count": "{}", "leak": "5{}00 scfm"}

# Ends in the task after the frame that shows a different φ as current.
_START_WATCH = """() => {
  const bar = document.querySelector("#result-bar");
  const phi = () => bar.querySelector(".phi").textContent;
  const before = phi();
  let pressedAt;
  addEventListener("keydown", (event) => { pressedAt = event.timeStamp; }, {once: true, capture: true});
  window.elapsed = new Promise((done, fail) => {
    setTimeout(() => fail(new Error("No other φ was shown.")), 30_000);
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
        editors = [_opened(site, browser, rows) for rows in (1000, 50)]
        for key, typed in _EDITS.items():
            times = [[_edit(editing, key, typed.format(digit)) for editing in editors] for digit in _DIGITS]
            large, small = (median(column) / 1000 for column in zip(*times[1:], strict=True))
            yield ratio(f"Edit of a {key} to new φ on screen, 1,000 rows to 50", large, small, limit=3)


def _opened(site: Site, browser: Browser, rows: int) -> Editor:
    page = browser.new_page(base_url=site.url, viewport={"width": 1366, "height": 900})
    browsing.sign_in_with_password(page, site, "engineer")
    tree = large_document(rows)
    tree["components"][0] |= {
        "source": "Nitrogen",
        "count": 1,
        "failure_rate": "1e-3 /h",
        "leak": "9000 scfm",
    }
    editing = Editor(site, page)
    editing.file(tree, "components")
    return editing


def _edit(editing: Editor, key: str, typed: str) -> float:
    """The milliseconds for the last key of a new text in the first row, which is read as it is typed."""
    page = editing.page
    editing.cell(1, key).click(position={"x": 8, "y": 8})
    if typed[:-1]:
        page.keyboard.type(typed[:-1])
        editing.saved()
    page.evaluate(_START_WATCH)
    page.keyboard.press(typed[-1])
    elapsed = float(page.evaluate("window.elapsed"))
    page.keyboard.press("Enter")
    editing.saved()
    return elapsed
