"""What the Snakefile and its scripts call, beside the functions of `nbsc` itself.

`workflow.pyi` lists the names, and each loads on first use.
"""

import lazy_loader as _lazy_loader

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub("nbsc", __file__)
