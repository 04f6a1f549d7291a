"""Both pages in headless Chromium, and the guards of the configurator's server."""

import http.client
import io
import json
import tomllib
import zipfile
from urllib.parse import urlsplit

import browser as tools
import numpy as np
import pytest
from hosts import loaded, simple
from PIL import Image
from playwright.sync_api import expect
from support import CASES, ROOT, SMALL, job_of, missing

import bsfgeom
from bsfgeom.inputs.keys.project import Project
from bsfgeom.inputs.keys.record import keys_of
from bsfgeom.inputs.keys.specs import KINDS
from bsfgeom.inputs.read import read_input

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    if not tools.chromium_path():
        missing("Chromium is not installed")
    with tools.chromium() as running:
        yield running


@pytest.fixture
def address():
    """A server remembers its types and marks, so each test has its own."""
    with tools.configurator() as found:
        yield found


@pytest.fixture
def page(browser):
    """It has to raise no error, and ask for nothing but its own address."""
    page, faults = browser.new_page(viewport={"width": 1400, "height": 900}), []
    page.set_default_timeout(120_000)
    page.on("pageerror", lambda error: faults.append(error))
    page.on(
        "request", lambda r: r.url.startswith(("file:", "data:", "blob:", "http://127.0.0.1:")) or faults.append(r.url)
    )
    yield page
    page.close()
    assert faults == []


def pixels(page):
    return np.array(Image.open(io.BytesIO(page.locator("canvas").screenshot())).convert("RGB")).astype(int)


def saddles(page):
    """Where the canvas shows the red of the front saddles."""
    red, green, blue = pixels(page).transpose(2, 0, 1)
    return np.argwhere((red > 120) & (red > 2.3 * green) & (abs(green - blue) < 25))


def listed(page):
    return page.locator("#list tbody button").all_inner_texts()


def test_the_overview_from_a_file_address(page, mixed):
    page.goto((mixed / "index.html").as_uri())
    assert listed(page) == ["Too-heavy", "C1", "C2", "C3", "C5"]
    expect(page.locator("#reason")).to_contain_text("needs 1200 kN, has 1100 kN")
    page.get_by_role("button", name="Unit", exact=True).click()
    assert listed(page) == ["C1", "C5", "C2", "Too-heavy", "C3"]
    page.get_by_label("Search").fill("bsf225")
    assert listed(page) == ["C1"]
    page.get_by_role("button", name="C1", exact=True).press("Enter")
    expect(page.locator("#unit")).to_have_text("BSF225")
    links = [link.get_attribute("href") for link in page.locator("nav a").all()]
    assert "drawings/T1.pdf" in links
    assert all((mixed / link).is_file() for link in links)

    red = saddles(page)
    assert len(red) > 500
    row, column = red[len(red) // 2].tolist()
    page.locator("canvas").click(position={"x": column, "y": row})
    expect(page.locator("#picked")).to_contain_text("Front saddle, 1 Ø16")
    changes = [
        lambda: page.get_by_role("button", name="Side", exact=True).click(),
        lambda: page.get_by_label("Slide the knife out").fill("0"),
        lambda: page.locator("canvas").press("ArrowLeft"),
        lambda: page.get_by_label("See through").uncheck(),
    ]
    for change in changes:
        before = pixels(page)
        change()
        assert (pixels(page) != before).any(axis=2).sum() > 500
    assert len(saddles(page)) < 50


def test_clashes_are_marked(page, mixed):
    page.goto((mixed / "index.html").as_uri())
    page.evaluate("showResult('x', stored('verdict-0'), {...stored('geometry-T1'), clashes: [[300, 0, -300]]})")
    assert (pixels(page) == (255, 0, 200)).all(axis=2).sum() > 50


def test_a_thousand_connections_share_their_geometry_and_text_stays_text(page, tmp_path):
    rows = [SMALL | {"id": f"<img src=x onerror=alert({i})></script>"} for i in range(1000)]
    bsfgeom.build(job_of(*rows, name="<b>x</b>"), tmp_path, only=["html"])
    assert (tmp_path / "index.html").stat().st_size < 800_000  # for the ids and their forces, and one geometry
    page.goto((tmp_path / "index.html").as_uri())
    page.get_by_label("Search").fill("(999)")
    assert (listed(page), page.locator("img, b").count()) == ([rows[999]["id"]], 0)


def test_a_click_in_the_building_opens_a_connection_or_gives_the_reason(page, tmp_path):
    host, _ = simple()
    host.column(0, 3000)
    host.beam("B2", (220, 3000, 3000), 5000, height=300)
    path = host.save(tmp_path / "host.ifc")
    bsfgeom.build(loaded(path), tmp_path / "out", model=path, only=["html"])
    page.goto((tmp_path / "out" / "index.html").as_uri())
    expect(page.locator("#building .tools")).to_contain_text("1 pass 1 fail 2 passed over")

    def click(state):
        x, y, _ = page.evaluate("state => building.shown.find(([, dot]) => dot.state === state)[0]", state)
        page.locator("#building canvas").click(position={"x": x, "y": y})

    click("ok")
    expect(page.locator("#name")).to_have_text("B1-A")
    click("fails")
    expect(page.locator("#reason")).to_contain_text("Beam height")
    click("passed")
    expect(page.locator("#building .picked")).to_contain_text("Passed over: no concrete column or beam faces it")


def test_the_configurator_follows_the_form(page, address):
    page.goto(address)
    expect(page.locator("#unit")).to_have_text("BSF700")
    expect(page.locator(".panel")).to_contain_text("The column has to be designed for 210 kN along the beam")
    before = len(saddles(page))
    page.get_by_label("Vertical design load").fill("280")
    expect(page.locator("#unit")).to_have_text("BSF300")
    assert before > len(saddles(page)) > 200

    page.get_by_label("Depth of the column").fill("150")
    expect(page.locator("#badge")).to_have_text("Fails")
    expect(page.locator("#reason")).to_contain_text("It passes with column_depth = 250")
    page.get_by_label("Depth of the column").fill("0.4")
    expect(page.locator("#error-column_depth")).to_contain_text('write "0.4 m"')
    expect(page.get_by_role("button", name="Download all outputs")).to_be_disabled()
    page.get_by_label("Depth of the column").fill("0.4 m")
    expect(page.locator("#badge")).to_contain_text("Passes")

    archive = downloaded(page)
    assert {"model.ifc", "solids/T1.step", "drawings/T1.pdf", "report.pdf", "index.html", "bars.abs"} <= set(
        archive.namelist()
    )
    assert json.loads(archive.read("result.json"))["connections"][0]["unit"] == "BSF300"
    assert tomllib.loads(archive.read("input.toml").decode())["connection"][0]["column_depth"] == 400


def downloaded(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download all outputs").click()
    return zipfile.ZipFile(download.value.path())


def cut_lengths(archive):
    connections = json.loads(archive.read("result.json"))["connections"]
    return {b["schedule_mark"]: b["cut_length"] for c in connections if c["ok"] for b in c["bars"]}


def test_a_failing_row_shows_and_marks_hold_between_downloads(page, address):
    page.goto(address)
    page.locator("#upload").set_input_files(CASES / "one_fails.csv")
    expect(page.locator("#totals")).to_have_text("3 connections: 1 failing, which a download leaves out.")
    expect(page.locator("#list tr", has_text="Fails")).to_contain_text("B1-B")
    first = downloaded(page)
    assert b"B1-B" in first.read("LEFT-OUT.txt")
    expect(page.locator("#message")).to_contain_text("B1-B")
    page.get_by_label("Vertical design load").fill("280")
    expect(page.locator("#unit")).to_have_text("BSF300")
    before, after = cut_lengths(first), cut_lengths(downloaded(page))
    assert before.items() < after.items()


def test_the_configurator_designs_a_node_whole(page, address):
    page.goto(address)
    page.locator("#upload").set_input_files(ROOT / "examples" / "node.toml")
    expect(page.locator(".panel")).to_contain_text("1020 kN in all")
    page.get_by_label("Depth of the column").fill("450")
    expect(page.locator("#error-column_depth")).to_contain_text("on the same column")


@pytest.mark.parametrize("kind", KINDS)
def test_the_form_has_a_labelled_field_for_every_key(page, address, kind):
    page.goto(address)
    page.get_by_label("Kind of connection").select_option(kind)
    expect(page.locator("#summary")).to_contain_text(KINDS[kind].title)
    expect(page.locator("#badge")).to_contain_text("Passes")
    fields = page.eval_on_selector_all(
        "#groups [name]", "all => all.filter(e => e.labels[0].textContent).map(e => e.name)"
    )
    assert sorted(fields) == sorted([*keys_of(KINDS[kind]), *keys_of(Project)])


@pytest.mark.parametrize("name", ["building.csv", "memo_522d.toml"])
def test_an_uploaded_file_is_saved_as_the_same_input(page, address, tmp_path, name):
    page.goto(address)
    (tmp_path / "bad.csv").write_text("id,load\na,lots\n")
    page.locator("#upload").set_input_files(tmp_path / "bad.csv")
    expect(page.locator("#message")).to_contain_text("bad.csv, row 2, column B")
    given = read_input(ROOT / "examples" / name, settings={})
    page.locator("#upload").set_input_files(ROOT / "examples" / name)
    expect(page.locator("#name")).to_have_text(given.connections[0].id)
    with page.expect_download() as download:
        page.get_by_role("button", name="Save input").click()
    download.value.save_as(tmp_path / "saved.toml")
    assert read_input(tmp_path / "saved.toml") == given


@pytest.mark.parametrize(
    ("method", "path", "headers", "body", "status"),
    [
        ("GET", "/", {}, None, 200),
        ("GET", "/", {"Host": "elsewhere.example"}, None, 403),
        ("POST", "/api/design", {"Origin": "http://elsewhere.example"}, b"{}", 403),
        ("POST", "/api/design", {"Origin": "null"}, b"{}", 403),
        ("POST", "/api/upload?name=a.csv", {"Content-Length": "20000001"}, None, 413),
        ("POST", "/api/upload?name=a.csv", {"Transfer-Encoding": "chunked"}, None, 411),
        ("POST", f"/api/upload?name={ROOT.as_posix()}/examples/bsf700.toml", {}, b"", 422),
        ("POST", "/api/design", {"Content-Type": "application/json"}, b"[", 400),
        ("GET", "/../pyproject.toml", {}, None, 404),
    ],
    ids=range(9),
)
def test_the_server_refuses_what_its_page_would_not_send(address, method, path, headers, body, status):
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=60)
    connection.request(method, path.replace(" ", "%20"), body, headers)
    assert connection.getresponse().status == status
    connection.close()


def test_the_car_park_goes_from_upload_to_the_zip(page, address):
    page.goto(address)
    page.locator("#upload").set_input_files(CASES / "car_park_as_kept.xlsx")
    expect(page.get_by_label("Read b x h as")).to_have_value("beam_section")
    expect(page.locator("#totals")).to_contain_text("40 connections: all pass", timeout=120_000)
    page.locator("#list").get_by_role("button", name="DB102-A").click()
    page.get_by_label("Vertical design load").fill("320")
    page.reload()
    expect(page.locator("#name")).to_have_text("DB102-A")
    archive = downloaded(page)
    found = json.loads(archive.read("result.json"))["connections"]
    assert [c["ok"] for c in found] == [True] * 40
    assert [(c["inputs"]["load"], c["combination"]) for c in found[1:3]] == [(329.9, "ULS1"), (320, "ULS1")]
    assert {f"drawings/{c['type']}.pdf" for c in found} <= set(archive.namelist())


def test_columns_that_are_not_known_are_chosen_in_the_page(page, address, tmp_path):
    (tmp_path / "own.csv").write_text("Navn;Kraften;Tverr\n<b>1</b>;-150;300x500\nB2;-160,5;300x500\n")
    page.goto(address)
    page.locator("#upload").set_input_files(tmp_path / "own.csv")
    for number, (heading, key) in enumerate({"Navn": "id", "Kraften": "load", "Tverr": "beam_section"}.items()):
        expect(page.locator("#message")).not_to_be_empty()
        with page.expect_response("**/api/columns"):
            page.get_by_label(f"Read {heading} as").select_option(key)
        expect(page.locator("#columns summary")).to_contain_text(f"({number + 1} of 3)")
    expect(page.locator("#totals")).to_have_text("2 connections: all pass.")
    assert listed(page) == ["<b>1</b>", "B2"]


def test_a_model_is_scanned_shown_loaded_and_built(page, address, tmp_path):
    host, _ = simple()
    host.column(0, 3000)
    host.beam("B2", (220, 3000, 3000), 5000)
    host.wall_under(5070, 3000, 2450)
    page.goto(address)
    page.locator("#upload").set_input_files(host.save(tmp_path / "host.ifc"))
    expect(page.locator("#building .tools")).to_contain_text("0 pass 0 fail 2 have no result 2 passed over")
    first, second = listed(page)
    (tmp_path / "loads.csv").write_text(f"id,load\n{first},180\n")
    page.locator("#loads").set_input_files(tmp_path / "loads.csv")
    expect(page.locator("#message")).to_contain_text(f"no reaction for 1 row: '{second}'")
    page.reload()
    page.get_by_role("button", name="Give this load to the 1 without one").click()
    expect(page.locator("#building .tools")).to_contain_text("2 pass 0 fail")
    found = json.loads(downloaded(page).read("result.json"))["connections"]
    assert [(c["ok"], c["inputs"]["load"], "placement" in c) for c in found] == [(True, 180, True)] * 2
