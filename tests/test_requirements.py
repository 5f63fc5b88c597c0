"""What pip is asked for on each kind of machine, so that it never needs a compiler."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def needs(lines, machine):
    for need in map(Requirement, lines):
        if need.name == PROJECT["name"]:
            for extra in need.extras:
                yield from needs(PROJECT["optional-dependencies"][extra], machine)
        elif need.marker is None or need.marker.evaluate(machine):
            yield need


@pytest.mark.parametrize(
    ("system", "processor", "python", "has_pyamg", "has_newest_numba"),
    [
        ("linux", "x86_64", "3.11", True, True),
        ("linux", "x86_64", "3.15", False, True),
        ("linux", "aarch64", "3.13", False, True),
        ("darwin", "arm64", "3.14", True, True),
        ("darwin", "x86_64", "3.13", True, False),
        ("win32", "AMD64", "3.13", True, True),
        ("win32", "ARM64", "3.13", False, True),
    ],
)
def test_dev_asks_only_for_what_has_a_wheel(system, processor, python, has_pyamg, has_newest_numba):
    machine = {"sys_platform": system, "platform_machine": processor, "python_version": python}
    assert "pyamg" not in {need.name for need in needs(PROJECT["dependencies"], machine)}
    asked = list(needs([*PROJECT["dependencies"], "trophiclab[dev]"], machine))
    assert any(need.name == "pyamg" for need in asked) == has_pyamg
    assert all("0.68" in n.specifier for n in asked if n.name == "numba") == has_newest_numba
    assert all("2.5" in need.specifier for need in asked if need.name == "numpy")
    pandoc = "pypandoc" if (system, processor) == ("win32", "ARM64") else "pypandoc-binary"
    assert [need.name for need in asked if "pandoc" in need.name] == [pandoc]


def test_the_version_is_the_same_everywhere():
    version = PROJECT["version"]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
    assert f"trophiclab-{version}-py3" in (ROOT / "book/install.md").read_text("utf-8")
