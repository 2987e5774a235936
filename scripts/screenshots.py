"""Makes the pictures in docs/images/ from a new demonstration site.

Usage: .venv/bin/python -m scripts.screenshots
"""

import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from tests.browser.editor.editing import Editor
from tests.browser.guiding import Guide
from tests.browser.test_guided_path import add_dewar
from tests.real import browsing
from tests.real.site import Site
from tests.reports.reading import page_image

IMAGES = Path(__file__).parents[1] / "docs" / "images"
PAGES = {
    "today": "/",
    "building": "/building/?name=Science+Building",
    "result": "/assessments/1/",
    "review": "/assessments/4/review/",
}


def side_by_side(pages: list[Image.Image], gap: int = 8) -> Image.Image:
    width, height = pages[0].size
    sheet = Image.new("RGB", (len(pages) * (width + gap) + gap, height + 2 * gap), "#d0d7df")
    for place, page in enumerate(pages):
        sheet.paste(page, (gap + place * (width + gap), gap))
    return sheet


def take_the_guided_path(page: Page) -> None:
    guide = Guide(page)
    guide.room("NMR room", (8, 6, 3.5))
    add_dewar(guide, "240 L")
    guide.add()
    page.screenshot(path=IMAGES / "equipment.png")
    guide.pick("Magnet")
    guide.choose("How much liquid helium", "120 L")
    guide.choose("How much liquid nitrogen", "100 L")
    guide.choose("Does a quench pipe", "Yes")
    guide.choose("How often is its helium", "Every 3 months")
    guide.add()
    guide.answer()
    page.screenshot(path=IMAGES / "room.png")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Site(Path(folder)) as site, browsing.chromium() as browser:
        page = browser.new_page(base_url=site.url, viewport={"width": 1366, "height": 768})
        browsing.sign_in_with_password(page, site, "officer")
        for name, path in PAGES.items():
            page.goto(path)
            page.screenshot(path=IMAGES / f"{name}.png")
        Editor(site, page).open(5, "components")
        page.screenshot(path=IMAGES / "editor.png")
        take_the_guided_path(page)
        note, sign = site.note({"id": 3}), page.request.get("/areas/RHIC-1004B/sign.pdf").body()
        pages = [
            page_image(pdf, number, dpi=50) for pdf, number in ((note, 1), (note, 2), (note, 3), (sign, 1))
        ]
        side_by_side(pages).save(IMAGES / "note.png", optimize=True)


if __name__ == "__main__":
    main()
