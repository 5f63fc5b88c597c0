"""How the report and its parts grow with the network."""

import trophiclab as tl


def _on_network(job, n, temperature):
    def prepare(factor):
        net = tl.trophic_network(n * factor, 10, temperature, rng=0)
        return lambda: job(net)

    return prepare


def growth():
    return {
        "Report, 10⁵ nodes and 10⁶ edges": _on_network(tl.analyse, 100_000, 1),
        "Layout, 10⁴ nodes and 10⁵ edges": _on_network(tl.plotting.level_layout, 10_000, 1),
    }
