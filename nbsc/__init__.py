"""Non-binary spatially-coupled LDPC codes for Flash memories.

The names in `__all__` are the stable API. `__init__.pyi` lists them, and each loads on first use, so that importing the
package is quick.
"""

import lazy_loader as _lazy_loader

__version__ = "3.0.0"
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
