"""A real ``crankpress serve`` for tests, and a browser's tab on it."""

import json
import re
import subprocess
import sys
import tempfile
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from types import SimpleNamespace
from urllib.parse import unquote, urlsplit

import psutil
from processes import PATIENCE_S, gone, wait_until

from crankpress.studies.brief import read_example
from crankpress.studies.results.schema import json_text

EXISTING = read_example("existing-press").to_dict()
# A search of a few designs.
NARROWED = EXISTING | {"design": EXISTING["design"] | {"belt_count": [3, 4, 5], "face_width_1": [144, 150]}}


class Server:
    def __init__(self, process, folder):
        self.process, self.runs = process, folder / "runs"
        self.address = re.search(r"http://\S+", process.stdout.readline())[0]
        parts = urlsplit(self.address)
        self.port, self.token, self.root = parts.port, parts.query, f"http://{parts.netloc}"

    def request(self, path, body=None, *, token=True, **headers):
        cookie = {"Cookie": f"crankpress-{self.port}={self.token.partition('=')[2]}"} if token else {}
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_S)) as connection:
            connection.request("GET" if body is None else "POST", path, body, cookie | headers)
            answer = connection.getresponse()
            text = answer.read().decode(errors="replace")
            return SimpleNamespace(status=answer.status, text=text, headers=answer.headers)

    def do(self, action, values):
        return json.loads(self.request(f"/do/{action}", json.dumps(values)).text)

    def upload(self, field, name, content):
        return json.loads(self.request(f"/upload?field={field}&name={name}", content).text)["value"]

    def result(self, run):
        return json.loads((self.runs / run / "result.json").read_bytes())

    def family(self):
        return psutil.Process(self.process.pid).children(recursive=True)


@contextmanager
def serving(folder, *words, env=None):
    """It must print no traceback, and leave no process."""
    command = [
        sys.executable,
        "-m",
        "crankpress.studies",
        "serve",
        "--port",
        "0",
        *(words or ["--no-browser"]),
    ]
    with (
        tempfile.TemporaryFile("w+") as errors,
        subprocess.Popen(
            command, cwd=folder, env=env, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as process,
    ):
        try:
            server = Server(process, folder)
            yield server
            family = server.family() if process.poll() is None else []
        finally:
            process.terminate()
        wait_until(lambda: process.poll() is not None and all(map(gone, family)))
        errors.seek(0)
        assert "Traceback" not in (said := errors.read()), said


@contextmanager
def tab(browser, server, path="/", width=1366, height=768):
    """It must put nothing on the console, ask no other server, and need no scrolling sideways."""
    page, trouble = browser.new_page(viewport={"width": width, "height": height}), []
    page.set_default_timeout(1000 * PATIENCE_S)
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on("request", lambda request: request.url.startswith(server.root) or trouble.append(request.url))
    with closing(page):
        page.goto(f"{server.root}{path}{'&' if '?' in path else '?'}{server.token}")
        yield page
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert trouble == []


def field(page, name):
    return page.locator(f'[name="{name}"]')


def answered(page):
    """Wait until the page shows the answer to what was last typed."""
    page.wait_for_selector("#live:not([aria-busy])", state="attached")


def typed(page, values):
    for name, text in values.items():
        field(page, name).fill(str(text))
    answered(page)


def from_the_press(page, values):
    """Size opens on the parts. This starts from a press of 1 MN instead, with some other values."""
    page.check("[name='option.basis'][value=press]")
    typed(page, {"press.force": "1 MN", "press.stroke": "130", "press.rate": "40"} | values)


def enter(page, table, values):
    for key, value in values.items():
        control = field(page, f"{table}.{key}")
        is_choice = control.evaluate("(control) => control.tagName") == "SELECT"
        (control.select_option if is_choice else control.fill)(str(value))
    answered(page)


def leave_by(page, selector):
    with page.expect_navigation():
        page.click(selector)


def problem(page, name):
    return page.wait_for_selector(f'[data-problem="{name}"]').inner_text()


def figure(page, selector):
    """The first number in an element."""
    text = page.inner_text(selector).replace("\u202f", "").replace("−", "-")
    return float(re.search(r"-?\d+(\.\d+)?", text)[0])


def run_of(page):
    return unquote(urlsplit(page.url).path).removeprefix("/runs/")


def drop(page, name, file, text):
    """Put a file with this name and text on a field, and wait for the answer."""
    content = {"name": file, "mimeType": "text/csv", "buffer": text.encode()}
    page.set_input_files(f"[data-drop='{name}'] [type=file]", content)
    page.wait_for_selector(f"[data-drop='{name}'] .holds:has-text({json.dumps(file, ensure_ascii=False)})")
    answered(page)


def store(folder, data):
    """A run of the command line, with this result."""
    folder.mkdir(parents=True)
    (folder / "result.json").write_text(json_text(data), "utf-8")


def open_brief(page, path):
    with page.expect_response("**/do/open-brief*"):
        page.set_input_files("#open-brief", path)
    wait_until(field(page, "press.name").input_value)
    answered(page)
