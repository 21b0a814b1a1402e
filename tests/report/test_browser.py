"""The report in headless Chromium: its 3D view on screen, and its pages in print."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium")

# Works each control as a reader would, and notes whether the picture changed.
READER = """
<script>
const seen = { errors: window.errors }, picture = () => (paint(), canvas.toDataURL());
function act(name, id, event, value) {
  const before = picture();
  if (value !== undefined) part(id).value = value;
  part(id).dispatchEvent(event);
  seen[name] = picture() !== before;
}
const first = picture();
act("turn", "canvas", new PointerEvent("pointermove", { buttons: 1, movementX: 40, movementY: 10 }));
act("hover", "canvas", new PointerEvent("pointermove", { buttons: 0, movementX: 40 }));
act("scale", "scale", new Event("input"), 0.5);
act("zoom", "closer", new Event("click"));
act("reset", "reset", new Event("click"));
seen.restored = picture() === first;
act("colour", "field", new Event("change"), "stress");
act("step", "frame", new Event("input"), 1);
seen.label = canvas.getAttribute("aria-label");
seen.images = [...document.images].length;
seen.overflow = document.documentElement.scrollWidth > innerWidth;
addEventListener("load", () => {
  seen.broken = [...document.images].filter((image) => !image.naturalWidth).length;
  document.title = JSON.stringify(seen);
});
</script>
"""
LISTENER = "<script>window.errors = []; addEventListener('error', (event) => errors.push(event.message));</script>"


def chromium(page, folder, *options):
    offline = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    offline.append("--host-resolver-rules=MAP * ~NOTFOUND")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    common = ["--headless", "--disable-gpu", "--no-first-run", f"--user-data-dir={folder / 'profile'}"]
    command = [CHROMIUM, *common, *offline, *as_root, *options, page.as_uri()]
    return subprocess.run(command, capture_output=True, timeout=180, check=True).stdout.decode()


def test_the_shape_turns_scales_and_steps(awkward_run, awkward, tmp_path):
    text = (awkward_run[1] / "report.html").read_text("utf-8")
    page = tmp_path / "report.html"
    page.write_text(text.replace("<body>", f"<body>{LISTENER}").replace("</body>", f"{READER}</body>"), "utf-8")
    seen = json.loads(html.unescape(re.search("<title>(.*?)</title>", chromium(page, tmp_path, "--dump-dom"))[1]))
    assert seen.pop("label").startswith(awkward.analyses[1].name)
    assert seen.pop("images") >= 4
    changed = dict.fromkeys(("turn", "scale", "zoom", "reset", "restored", "colour", "step"), True)
    assert seen == changed | {"errors": [], "hover": False, "overflow": False, "broken": 0}


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_it_prints_on_a4_with_the_findings_first_and_every_still(awkward_run, tmp_path):
    pdf = tmp_path / "report.pdf"
    chromium(awkward_run[1] / "report.html", tmp_path, "--no-pdf-header-footer", f"--print-to-pdf={pdf}")

    def poppler(*command):
        return subprocess.run(command, capture_output=True, check=True).stdout.decode()

    assert "(A4)" in poppler("pdfinfo", pdf)
    pages = poppler("pdftotext", "-layout", pdf, "-").split("\f")[:-1]
    assert "Governing pile" in pages[0]
    assert "Checked by" in pages[-1]
    assert "Drag to turn" not in "".join(pages)
    stills = (awkward_run[1] / "report.html").read_text("utf-8").count('<canvas class="still"')
    assert "".join(pages).count("Displacements ×") >= stills > 0
