"""The main paths in a stock Firefox, which Playwright cannot drive. They need Selenium and geckodriver."""

import shutil
from urllib.parse import unquote, urlsplit

import pytest
from processes import PATIENCE_S
from small_families import as_cells, small_range
from sweep_samples import belt_rows, write_brief, write_table
from workbench_server import EXISTING, NARROWED, serving

webdriver = pytest.importorskip("selenium.webdriver", reason="Selenium is not installed")
errors = pytest.importorskip("selenium.common.exceptions")
waiting = pytest.importorskip("selenium.webdriver.support.wait")

pytestmark = pytest.mark.environment


class FirefoxTab:
    def __init__(self, driver, server):
        self.driver, self.server = driver, server

    def open(self, path):
        self.driver.get(f"{self.server.root}{path}?{self.server.token}")

    def wait_until(self, condition):
        gone = [errors.StaleElementReferenceException]
        return waiting.WebDriverWait(self.driver, PATIENCE_S, 0.5, gone).until(lambda _: condition())

    def find(self, selector, text=""):
        """Wait for an element that shows this text."""
        return self.wait_until(
            lambda: [
                each for each in self.driver.find_elements("css selector", selector) if text in each.text
            ]
        )[0]

    def click(self, selector, text=""):
        element = self.find(selector, text)
        # Selenium would stop under the bar of buttons.
        self.driver.execute_script("arguments[0].scrollIntoView({ block: 'center' })", element)
        element.click()

    def type(self, name, *keys):
        field = self.find(f"[name='{name}']")
        field.clear()
        field.send_keys(*keys)

    def open_brief(self, path):
        self.find("#open-brief").send_keys(str(path))
        self.wait_until(lambda: self.find("[name='press.name']").get_property("value"))

    def leave_by(self, selector, text=""):
        address = self.driver.current_url
        self.click(selector, text)
        self.wait_until(lambda: self.driver.current_url != address)

    def result(self):
        return self.server.result(unquote(urlsplit(self.driver.current_url).path).removeprefix("/runs/"))


@pytest.fixture(scope="module")
def tab(tmp_path_factory):
    """It looks up no name, and its scripts must raise no error."""
    firefox, gecko = shutil.which("firefox-esr") or shutil.which("firefox"), shutil.which("geckodriver")
    if not (firefox and gecko):
        pytest.skip("Firefox or geckodriver is not on the PATH")
    options, trouble = webdriver.FirefoxOptions(), []
    options.binary_location, options.enable_bidi = firefox, True
    options.add_argument("-headless")
    options.set_preference("network.dns.disabled", True)
    options.set_preference("network.proxy.type", 0)
    # With no graphics card, a moving progress bar takes the processor from the search.
    options.set_preference("layout.frame_rate", 4)
    with (
        serving(tmp_path_factory.mktemp("workbench")) as server,
        webdriver.Firefox(options, webdriver.FirefoxService(gecko)) as driver,
    ):
        driver.set_window_size(1024, 726)
        driver.script.add_javascript_error_handler(lambda error: trouble.append(error.text))
        yield FirefoxTab(driver, server)
    assert trouble == []


def test_size_step_size_the_rest_and_compare(tab, tmp_path):
    tab.open("/")
    tab.open_brief(write_brief(tmp_path / "narrowed.toml", NARROWED))
    tab.click(".main", "Size the drive")
    tab.find("#verdict", "Passes")
    # 5.8 in are 147.3 mm, and the next standard size is 150.
    tab.type("design.face_width_1", "5.8 in", webdriver.Keys.ARROW_UP)
    tab.find(".changed:has([name='design.face_width_1']) .was", "was 144")
    tab.wait_until(lambda: tab.find("[name='design.face_width_1']").get_property("value") == "150")
    tab.find("#mass .change b", "+")
    tab.leave_by("[data-send=size-the-rest]")
    tab.find("#verdict", "Passes")
    assert tab.result()["design"]["face_width_1"] == 150

    tab.open("/runs")
    tab.click("th button", "Mass")
    for _ in range(2):
        tab.click("[name=run][value^=existing]:not(:checked, :disabled)")
    tab.click(".main", "Set side by side")
    tab.find(".differs", "Face width")


def test_rate_with_a_dropped_graph_and_keep(tab, tmp_path):
    (tmp_path / "job.csv").write_text("travel (mm),force\n9,0\n6,777\n3,0\n")
    tab.open("/rate")
    for key in ("force", "stroke", "rate"):
        tab.type(f"press.{key}", str(EXISTING["press"][key]))
    tab.find("#unchecked", "journal diameter")
    tab.open_brief(write_brief(tmp_path / "ours.toml", EXISTING))
    tab.find("[data-drop='press.load_graph'] [type=file]").send_keys(str(tmp_path / "job.csv"))
    tab.find(".problem", "Force unit")
    tab.type("record.force_unit", "kN")
    tab.find("#rating:not(.stale)", "may be rated for")
    tab.leave_by("[data-send=keep]")
    tab.find("#drawings:not(.stale) svg")
    assert tab.result()["record"]["peak_kn"] == 777


def test_stop_and_take_the_best_so_far(tab):
    tab.open("/")
    tab.click("#reset")
    tab.click("[name='option.basis'][value=press]")
    for key, text in (("force", "2.5 MN"), ("stroke", "200"), ("rate", "25")):
        tab.type(f"press.{key}", text)
    tab.click(".main", "Size the drive")
    tab.find("#best", ".")
    tab.click("[data-act=stop]")
    tab.click("[data-act=best-so-far]")
    tab.find("#verdict", "Passes")
    assert tab.result()["search"]["out_of_time"]


def test_a_proven_front_and_one_of_its_points(tab, tmp_path):
    tab.open("/pareto")
    tab.click("#reset")
    tab.open_brief(write_brief(tmp_path / "narrowed.toml", NARROWED))
    tab.click("[name='option.prove']")
    tab.click(".main", "Draw the front")
    tab.find("#answer", "Proven")
    tab.click(".point")
    assert tab.find("#mass", "same as point 1")


def test_a_table_is_swept_and_a_case_opened(tab, tmp_path):
    table = write_table(tmp_path / "belts.csv", belt_rows({"belt_life": 1000}, {"belt_life": 1001}))
    tab.open("/sweep")
    tab.click("[value=table]")
    tab.find("[data-drop='file.table'] [type=file]").send_keys(str(table))
    tab.find("[name='option.task'] [value=check]").click()
    tab.find("#live", "2 cases")
    assert not tab.find(".of-ranges").is_displayed()
    tab.click(".main", "Start the sweep")
    tab.find("#done")
    tab.leave_by("#case-2")
    tab.find("#verdict", "Checked in part")
    assert tab.result()["brief"]["limits"]["belt_life"] == 1001


def test_operations_standards_the_passport_and_the_note(tab, tmp_path):
    (tmp_path / "shop.toml").write_text("[limits]\nbelt_life = 3000")
    tab.open("/")
    tab.click("#reset")
    tab.open_brief(write_brief(tmp_path / "narrowed.toml", NARROWED))
    tab.click("[name='option.basis'][value=parts]")
    tab.click("#add-operation")
    tab.find("[name='operation2.material'] [value=brass]").click()
    for key, text in (("name", "washer"), ("thickness", "2"), ("diameter", "90"), ("parts_per_minute", "15")):
        tab.type(f"operation2.{key}", text)
    tab.click("[data-remove-operation='1']")
    tab.find("#live:not(.void) svg", "washer")
    tab.click("summary", "standards")
    tab.find("[data-drop='file.standards'] [type=file]").send_keys(str(tmp_path / "shop.toml"))
    tab.find("#standards-used", "From shop.toml: belt life")
    tab.click(".main", "Size the drive")
    tab.find("#answers", "Yes")
    tab.click("#passport-fold summary")
    tab.find("#passport-sheet svg", "Permitted work")
    tab.find("#note-language [value=uk]").click()
    tab.click("[data-act=write-note]")
    tab.find(".files a", "note.docx")
    assert tab.result()["brief"]["limits"]["belt_life"] == 3000


def test_a_family_and_one_of_its_presses(tab, tmp_path):
    table = write_table(tmp_path / "range.csv", as_cells(small_range()))
    tab.open("/family")
    tab.click("#reset")
    tab.find("[data-drop='file.table'] [type=file]").send_keys(str(table))
    tab.find("#live", "2 presses")
    tab.click(".main", "Find the plans")
    tab.click("#plans [value='1']")
    tab.leave_by("#plan-1-case-2")
    tab.find("#verdict", "Passes")
    assert tab.result()["press"]["name"] == "P400"
