"""The package's own source, for showing in the chapters."""

import inspect
import pkgutil
import textwrap
from collections.abc import Iterable


def listing(names: Iterable[str]) -> str:
    """The source of the functions with these dotted names."""
    sources = (inspect.getsource(pkgutil.resolve_name(name)) for name in names)
    return "\n\n\n".join(textwrap.dedent(source).strip() for source in sources)
