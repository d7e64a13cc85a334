"""A visitor without a browser: Datasette's own client, which here keeps cookies and sends forms."""

import asyncio
from urllib.parse import urlencode

import lxml.html
from datasette.app import Datasette


class Page:
    def __init__(self, response):
        self.response = response
        self.status = response.status_code
        self.tree = (
            lxml.html.fromstring(response.text) if "html" in response.headers["content-type"] else None
        )

    def all(self, path):
        return self.tree.xpath(path)

    def texts(self, path):
        return [" ".join(element.text_content().split()) for element in self.all(path)]

    @property
    def text(self):
        return self.texts("//main")[0]

    def row(self, label):
        """The cells that stand against a term's English label."""
        return self.all(f'//tr[th/span[@class="en"]="{label}"]/td')

    def values(self, label):
        return [cell.xpath("string(.//a/span[1])") for cell in self.row(label)]

    def link(self, text):
        return self.all(f'//main//a[contains(normalize-space(), "{text}")]/@href')[0]

    def button(self, text, within=""):
        return self.all(f'//main{within}//button[starts-with(normalize-space(), "{text}")]')[0]


class Visitor:
    def __init__(self, *files, **options):
        self.datasette = Datasette(list(map(str, files)), **options)
        self.runner = asyncio.Runner()
        self.cookies = {}

    def close(self):
        self.runner.close()
        self.datasette.executor.shutdown()
        for database in self.datasette.databases.values():
            database.close()

    def signed_in(self, **actor):
        self.cookies["ds_actor"] = self.datasette.sign(
            {"a": actor or {"id": "legal", "name": "Legal"}}, "actor"
        )
        return self

    def request(self, method, path, *, headers=(), follow=True, **options):
        cookies = {"cookie": "; ".join(map("=".join, self.cookies.items()))} if self.cookies else {}
        sent = self.datasette.client.request(
            method, path, headers=cookies | dict(headers), avoid_path_rewrites=False, **options
        )
        response = self.runner.run(sent)
        for header in response.headers.get_list("set-cookie"):
            name, _, value = header.partition(";")[0].partition("=")
            self.cookies[name] = value
        if follow and response.is_redirect:
            return self.get(response.headers["location"])
        return Page(response)

    def get(self, path, /, **query):
        path = "/" + path.removeprefix(self.datasette.setting("base_url")).lstrip("/")
        return self.request("GET", f"{path}?{urlencode(query, doseq=True)}" if query else path)

    def post(self, path, /, files=None, **fields):
        self.get("/sign-in")
        fields = {"csrftoken": self.cookies.get("ds_csrftoken", ""), **fields}
        return self.request("POST", path, data=fields, files=files)

    def press(self, button, **changes):
        """Send the button's form, as it stands but for these fields."""
        form = next(button.iterancestors("form"))
        fields = {}
        for name, value in [*form.form_values(), (button.get("name"), button.get("value"))]:
            if name:
                fields.setdefault(name, []).append(value)
        if form.method == "GET":
            return self.get(form.action, **fields | changes)
        return self.request("POST", form.action, data=fields | changes)
