import pytest

# Math.random cannot be seeded, so the laboratory's own generator stands in for it.
REPEATABLE = "{ let draw; Math.random = () => (draw ??= seeded(0))() }"


@pytest.fixture
def lab(visit):
    """Open a scene with repeatable random numbers and, unless asked, no animation."""

    def go(scene="", query="", **options):
        defaults = {"reduced_motion": "reduce", "viewport": {"width": 390, "height": 844}}
        address = query + (f"#{scene}" if scene else "")
        return visit("book/laboratory", REPEATABLE, address, **defaults | options)

    return go
