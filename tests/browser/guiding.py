"""Taking the guided path as a room's owner does, and counting what that takes."""

import re
from itertools import count

from playwright.sync_api import expect

_rooms = count(1)


class Guide:
    """`values` counts what was typed or chosen. To press a button or follow a link is no value."""

    def __init__(self, page, look=lambda name: None):
        self.page, self.look, self.values = page, look, 0

    def question(self, words):
        return self.page.get_by_role("group", name=words)

    def choose(self, words, answer):
        self.question(words).get_by_role("radio", name=answer, exact=True).check()
        self.values += 1

    def type(self, words, text):
        self.page.get_by_label(words).fill(text)
        self.values += 1

    def type_another(self, words, text):
        self.question(words).get_by_role("radio").last.check()
        self.question(words).get_by_role("textbox").fill(text)
        self.values += 1

    def go_on(self, name="Continue", role="button"):
        self.look(self.page.locator("h1").inner_text())
        with self.page.expect_navigation():
            self.page.get_by_role(role, name=name).first.click()

    def room(self, name, sides, air="Yes, 6 air changes an hour", sealed="No, it is an ordinary room"):
        self.page.goto("/assessments/new/")
        self.type("What is the room called?", f"{name} {next(_rooms)}")
        self.question("Which division").get_by_role("radio").first.check()
        for side, metres in zip(("Length", "Width", "Height"), sides, strict=True):
            self.page.get_by_label(side, exact=True).fill(str(metres))
        self.page.get_by_label("In", exact=True).select_option("m")
        self.values += 2  # the division, and the sides as one
        self.go_on()
        self.choose("Does a fan bring in fresh air", air)
        self.choose("Is the room sealed", sealed)
        self.go_on()
        self.choose("Is a gas alarm fixed", "No")
        self.go_on()

    def pick(self, kind):
        self.go_on(re.compile(f"^{kind}"), "link")
        self.values += 1

    def add(self):
        self.go_on("Add it")
        expect(self.page.locator("h1")).to_have_text("What stands in the room?")

    def answer(self):
        self.go_on("That is all", "link")
        return self.page.get_by_role("region", name="The class")

    def submit(self):
        """Returns how many answers had to be written."""
        self.go_on("Go on to submit", "link")
        written = self.page.locator("textarea[name^=answer-]").all()
        for box in written:
            box.fill("Looked at with the safety officer.")
        self.values += len(written)
        self.go_on("Confirm and submit")
        expect(self.page.get_by_text("Your assessment is submitted.")).to_be_visible()
        return len(written)
