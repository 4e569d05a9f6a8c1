"""Reads a page's form as a browser would, and sends it back."""

from collections import defaultdict
from html import unescape
from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile


class Form(HTMLParser):
    """What the form with this id would send if nothing were touched."""

    def __init__(self, response, form_id="inputs"):
        super().__init__()
        self.form_id, self.data = form_id, defaultdict(list)
        self.inside = self.template = False
        self.select = self.textarea = None
        self.feed(response.content.decode())

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        name = attributes.get("name")
        if tag == "form":
            self.inside = self.form_id in (attributes.get("id"), attributes.get("enctype"))
        self.template |= tag == "template"
        if not self.inside or self.template:
            return
        if tag == "input" and name and attributes.get("type") not in ("file", "submit"):
            is_box = attributes.get("type") in ("checkbox", "radio")
            if not is_box or "checked" in attributes:
                self.data[name].append(attributes.get("value", "on" if is_box else ""))
        elif tag == "select":
            self.select, self.data[name] = name, []
        elif tag == "option" and ("selected" in attributes or not self.data[self.select]):
            self.data[self.select] = [attributes["value"]]
        elif tag == "textarea":
            self.textarea = name

    def handle_data(self, data):
        if self.textarea:
            self.data[self.textarea] = [data.removeprefix("\n").replace("\n", "\r\n")]

    def handle_endtag(self, tag):
        self.textarea = None
        self.template &= tag != "template"
        self.inside &= tag != "form"


def shown(client, design):
    return dict(Form(client.get(design.get_absolute_url())).data)


def save(client, design, **changes):
    """Opens the page, changes some fields and saves. A change of None clears a tick."""
    data = {name: value for name, value in (shown(client, design) | changes).items() if value is not None}
    response = client.post(design.get_absolute_url(), data)
    design.refresh_from_db()
    return response


def preview(client, design, **changes):
    return client.post(f"{design.get_absolute_url()}preview/", shown(client, design) | changes)


def upload(client, url, content, file_name="table.csv", /, **fields):
    return client.post(url, {"file": SimpleUploadedFile(file_name, content), **fields})


def send_again(client, response, **changes):
    """Sends an upload's preview page back."""
    return client.post(response.wsgi_request.path, dict(Form(response, "multipart/form-data").data) | changes)


def errors(response):
    return {name: " ".join(texts) for name, texts in response.context["form"].errors.items()}


def text(response):
    return unescape(response.content.decode())
