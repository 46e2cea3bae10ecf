import hashlib

import pytest

from builder.commands import BuildError
from builder.pages import complete_page
from builder.site import build_site, write_site
from builder.steps import read_folder


def test_writing_a_site_removes_stale_files_but_not_a_hosts_own(tmp_path):
    write_site(tmp_path, {"index.html": b"old", "assets/old.js": b"", ".git/HEAD": b"ref", "CNAME": b""})
    write_site(tmp_path, {"index.html": b"new"})
    assert read_folder(tmp_path) == {"index.html": b"new", ".git/HEAD": b"ref"}


@pytest.mark.parametrize("name", ["thesis.tex", "service-worker.js"])
def test_a_folder_of_other_files_is_not_built_over(tmp_path, name):
    (tmp_path / name).write_text("someone's work")
    with pytest.raises(BuildError, match="not an earlier build"):
        build_site(tmp_path)
    assert read_folder(tmp_path) == {name: b"someone's work"}


def test_a_page_in_a_folder_links_back_to_the_root_and_names_its_assets_by_hash():
    source = b'<head><meta charset="utf-8"><script src="../../assets/course.js"></script>'
    page = complete_page("lessons/edges/index.html", source, {"assets/course.js": b"code"}).decode()
    assert '<link rel="manifest" href="../../manifest.webmanifest">' in page
    assert page.endswith(f'"../../assets/course.js?sha256={hashlib.sha256(b"code").hexdigest()}"></script>')


def test_a_page_that_cannot_be_given_the_policy_stops_the_build():
    with pytest.raises(BuildError, match=r"bare\.html must have"):
        complete_page("bare.html", b"<title>Bare</title>", {})
