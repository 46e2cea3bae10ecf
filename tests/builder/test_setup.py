"""Finding and installing the tools. Programs are stood in for, so nothing is really installed."""

import json
import shutil
from types import SimpleNamespace

import pytest

from builder import browsers, chromium, node
from builder.commands import BuildError
from builder.paths import ROOT

PLAYWRIGHT = SimpleNamespace(chromium=SimpleNamespace(executable_path="playwright-chromium"))


def test_the_lock_file_pins_every_package_by_hash_and_names_no_registry():
    packages = json.loads((ROOT / "package-lock.json").read_text(encoding="utf-8"))["packages"]
    assert [
        path for path, entry in packages.items() if path and ("resolved" in entry or "integrity" not in entry)
    ] == []


@pytest.mark.parametrize(("version", "installs"), [(None, True), ("v18.19.0", True), ("v20.0.0", False)])
def test_node_comes_from_pypi_only_when_missing_or_old(monkeypatch, version, installs):
    def run(program, *arguments, **_):
        if version is None and arguments == ("--version",):
            raise BuildError(f"{program} is not installed")
        return version

    installed = []
    monkeypatch.setattr(node, "run", run)
    monkeypatch.setattr(node, "pip_install", lambda _, package: installed.append(package))
    node.prepare_node()
    assert installed == [node.NODE_WHEEL] * installs


@pytest.fixture
def programs(monkeypatch):
    """The programs on a machine where installing Chromium fails."""

    def fail(*_, **__):
        raise BuildError("no network")

    present = set()
    monkeypatch.delenv(chromium.SETTING, raising=False)
    monkeypatch.setattr(shutil, "which", lambda name: name if name in present else None)
    monkeypatch.setattr(chromium, "run", fail)
    monkeypatch.setattr(browsers, "run", fail)
    return present


def test_the_setting_comes_before_the_path_and_must_be_right(programs, monkeypatch):
    programs.update({"google-chrome", "my-browser"})
    assert chromium.prepare_chromium(PLAYWRIGHT) == "google-chrome"
    monkeypatch.setenv(chromium.SETTING, "my-browser")
    assert chromium.prepare_chromium(PLAYWRIGHT) == "my-browser"
    monkeypatch.setenv(chromium.SETTING, "my-broswer")
    with pytest.raises(BuildError, match="my-broswer, which is not a program"):
        chromium.prepare_chromium(PLAYWRIGHT)


def test_playwrights_download_is_the_last_resort(programs, monkeypatch):
    with pytest.raises(BuildError, match=f"apt-get install chromium.*{chromium.SETTING}"):
        chromium.prepare_chromium(PLAYWRIGHT)
    monkeypatch.setattr(
        chromium, "run", lambda *words, **_: "playwright" in words and programs.add("playwright-chromium")
    )
    assert chromium.prepare_chromium(PLAYWRIGHT) == "playwright-chromium"
