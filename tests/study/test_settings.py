import pytest

import trophiclab as tl


def test_the_environment_sets_the_scale(monkeypatch):
    monkeypatch.delenv("TROPHICLAB_SCALE", raising=False)
    assert tl.scaled(quick=1, paper=2) == 1
    monkeypatch.setenv("TROPHICLAB_SCALE", "paper")
    assert tl.scaled(quick=1, paper=2) == 2
    monkeypatch.setenv("TROPHICLAB_SCALE", "full")
    with pytest.raises(ValueError, match="'full'"):
        tl.scaled(quick=1, paper=2)


def test_the_environment_sets_the_seed(monkeypatch):
    draws = []
    for seed in "1", "1", "2":
        monkeypatch.setenv("TROPHICLAB_SEED", seed)
        draws.append(tl.chapter_rng(4).random())
    assert draws[0] == draws[1] != draws[2]
    monkeypatch.setenv("TROPHICLAB_SEED", "lucky")
    with pytest.raises(ValueError, match="'lucky'"):
        tl.chapter_rng(4)
