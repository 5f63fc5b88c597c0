"""How the wiring of a directed network shapes memory and spreading.

``A[i, j]`` is the edge i → j everywhere. The public names are listed in ``__init__.pyi`` and
loaded on first use, which keeps ``import trophiclab`` instant.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
