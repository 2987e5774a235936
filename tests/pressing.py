"""Sending a page's form as a browser would."""

from html.parser import HTMLParser


class _Forms(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.forms = []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form":
            self.forms.append((attrs.get("action") or "", attrs.get("method"), {}))
        elif tag == "input" and attrs.get("type") == "hidden" and self.forms:
            self.forms[-1][2].setdefault(attrs["name"], []).append(attrs.get("value") or "")


def forms_on(page):
    """The address and hidden fields of each form that is posted."""
    return [(action, fields) for action, method, fields in _Forms(page.text).forms if method == "post"]


def hidden_fields(page, action):
    return next(fields for address, fields in forms_on(page) if address == action)


def going_on(client, page):
    """Presses the button of a page that asks whether to go on."""
    action, fields = forms_on(page)[-1]
    return client.post(action, fields)


def lowering(client, page):
    assert "Yes, lower the class" in page.text
    return going_on(client, page)
