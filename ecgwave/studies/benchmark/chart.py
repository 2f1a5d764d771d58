"""The figure of a benchmark: under one condition, each method's trace, SNR and harm."""

import textwrap
from collections.abc import Mapping, Sequence

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ecgwave.studies.benchmark.latex import heading
from ecgwave.studies.benchmark.scorecard import ACCURACY, MAIN, SCALES

HARMS = [name for name in MAIN if name not in ACCURACY]
_COLUMNS = 4
_WIDTH, _ROW, _TRACE, _MARGIN = 7.0, 0.2, 0.42, 0.75  # inches
_YOURS, _OTHERS, _GREY = "#d55e00", "#0072b2", "#b0b0b0"
_NARROWEST = 2  # dB, % or µV across a panel
_TITLE_WIDTH = 17  # characters


def _traces(axes: Axes, traces: pd.DataFrame, colours: Mapping[str, str]) -> None:
    """Each method's output on its own row, over the reference, all to one scale."""
    reference = traces.iloc[:, 0]
    middle, span = (reference.max() + reference.min()) / 2, 1.15 * np.ptp(reference)
    for row, (method, colour) in enumerate(colours.items()):
        axes.plot(row - (reference - middle) / span, color=_GREY, linewidth=1.6)
        if method in traces.columns[1:]:
            output = traces.iloc[:, 1:][method]
            axes.plot(row - (output - middle) / span, color=colour, linewidth=0.7)
    axes.set(xlabel="Time (s)", xlim=traces.index[[0, -1]])
    title = f"{reference.name}, over its reference in grey; rows {span:.2g} mV apart"
    axes.set_title(title, fontsize="medium", loc="left")


def _dots(axes: Axes, values: pd.DataFrame, measure: str, colours: Mapping[str, str]) -> None:
    """A small dot for each recording, and a large one for the mean if none is missing."""
    axes.set_xlabel(textwrap.fill(heading(measure), _TITLE_WIDTH))
    part = values[values["measure"] == measure]
    if part.empty:
        axes.text(0.5, 0.5, "not\nmeasured", ha="center", va="center", transform=axes.transAxes)
        axes.set_xticks([])
        return
    for row, (method, colour) in enumerate(colours.items()):
        own = part[part["method"] == method]
        x = own["value"].to_numpy()
        axes.plot(x, np.full(len(x), row), "o", color=colour, alpha=0.3, markersize=3, mew=0)
        axes.plot(x.mean(), row, "D", color=colour, markersize=5, markeredgecolor="white", mew=0.6)
        if own["failed"].any():
            across = axes.get_yaxis_transform()
            failed = f"failed on {own['failed'].sum()}"
            axes.text(0.03, row, failed, va="bottom", size="x-small", transform=across)
    if np.isfinite(ideal := SCALES[measure].ideal):
        axes.axvline(ideal, color="black", linewidth=0.8, linestyle=":", zorder=0)
    low, high = axes.get_xlim()
    if high - low < _NARROWEST:  # or rounding errors would fill the panel
        axes.set_xlim((low + high - _NARROWEST) / 2, (low + high + _NARROWEST) / 2)
    axes.grid(axis="y", color="#e8e8e8")
    axes.set_axisbelow(True)


def draw(values: pd.DataFrame, traces: pd.DataFrame, yours: Sequence[str], title: str) -> Figure:
    """``values`` has a row for each recording, method and measure; ``traces`` a column each."""
    methods = list(values["method"].unique())
    colours = {method: _YOURS if method in yours else _OTHERS for method in methods}
    harms = HARMS if set(values["measure"]) - set(ACCURACY) else []
    rows = len(harms) // _COLUMNS
    heights = [_TRACE * len(methods), *[_ROW * len(methods)] * rows]
    with plt.rc_context({"font.size": 9, "axes.spines.top": False, "axes.spines.right": False}):
        size = _WIDTH, sum(heights) + _MARGIN * len(heights) + _ROW
        figure = plt.figure(figsize=size, layout="constrained")
        grid = figure.add_gridspec(len(heights), _COLUMNS, height_ratios=heights)
        panels = [figure.add_subplot(grid[0, :-1]), figure.add_subplot(grid[0, -1])]
        panels += [figure.add_subplot(grid[_COLUMNS + k]) for k in range(len(harms))]
        _traces(panels[0], traces, colours)
        for axes, measure in zip(panels[1:], ["SNR", *harms], strict=True):
            _dots(axes, values, measure, colours)
        for axes in panels:
            axes.set_ylim(len(methods) - 0.4, -0.6)
            axes.set_yticks(range(len(methods)), methods)
            axes.tick_params(labelleft=axes.get_subplotspec().is_first_col())  # type: ignore[union-attr]
        figure.suptitle(title)
    if "inline" in plt.get_backend():  # a notebook would show it twice: as open, and as returned
        plt.close(figure)
    return figure
