"""The package, installed outside the checkout, works with no Node and no browser."""

import os
import shutil
import subprocess
import sys
import venv

import numpy as np
import pytest
from PIL import Image

from builder.paths import ROOT
from builder.wheels import erdlite_wheel


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def as_wheel(folder):
    ((name, content),) = erdlite_wheel().items()
    (folder / name).write_bytes(content)
    return str(folder / name)


def as_git_url(folder):
    """A repository of the files as they stand, committed or not."""
    repository = folder / "repository"
    shutil.copytree(ROOT / "erdlite", repository / "erdlite")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore", "build.py"):
        shutil.copy(ROOT / name, repository)
    git = ("git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@localhost")
    run(*git, "init")
    run(*git, "add", ".")
    run(*git, "commit", "--no-gpg-sign", "--no-verify", "-m", "Everything")
    return f"git+{repository.as_uri()}"


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """The folder of programs of an empty environment. It gets only the dependencies that the package declares."""
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, symlinks=os.name != "nt")
    return folder / ("Scripts" if os.name == "nt" else "bin")


@pytest.mark.parametrize("package", [as_wheel, as_git_url])
def test_the_installed_command_scales_a_picture(package, programs, tmp_path):
    pip = (sys.executable, "-m", "pip", "--python", shutil.which("python", path=programs))
    run(*pip, "uninstall", "--yes", "erdlite", cwd=tmp_path)
    run(*pip, "install", "--no-compile", package(tmp_path), cwd=tmp_path)

    picture = np.zeros((12, 16), np.uint8)
    picture[:, 8:] = 200
    Image.fromarray(picture).save(tmp_path / "in.png")
    alone = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {"PATH": str(programs)}
    run(shutil.which("erdlite", path=programs), "scale", "in.png", "-k", "4", "-o", "out.png", cwd=tmp_path, env=alone)

    result = np.asarray(Image.open(tmp_path / "out.png"))
    assert result.shape == (48, 64)
    np.testing.assert_allclose(result[24, [8, 56]], [0, 200], atol=2)
