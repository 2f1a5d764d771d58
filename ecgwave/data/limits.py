"""How large a recording may be."""

import os

#: Samples x leads. A week of 12 leads at 1000 Hz is 7.3 billion.
MOST_VALUES = 2**33
#: Bytes that reading takes for each value: the float64 result, and two passing copies.
_BYTES_PER_VALUE = 24


def _memory() -> float:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError, OSError):  # Windows does not say
        return float("inf")


def check_size(values: float) -> None:
    """Refuse a recording before memory is spent on it."""
    if values > MOST_VALUES:
        raise ValueError(
            f"it would hold {values:,.0f} values, past the size limit of {MOST_VALUES:,} "
            "(samples x leads); split it into shorter recordings"
        )
    if values * _BYTES_PER_VALUE > _memory():
        raise ValueError(
            f"it is too large for this machine: reading {values:,.0f} values takes about "
            f"{values * _BYTES_PER_VALUE / 1e9:.0f} GB of memory; split it into shorter recordings"
        )


def check_claim(claimed: float, held: int, file: str) -> None:
    """Refuse a header that promises more bytes than there are."""
    if claimed > held:
        raise ValueError(
            f"the header claims {claimed:,.0f} bytes but {file} holds {held:,}: the file is cut "
            "off or the header is wrong; copy it again from its source"
        )
