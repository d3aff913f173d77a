"""The search's history, as Optuna draws a study's: each trial's mass and the best so far, with the bound."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, ScalarFormatter

from crankpress.studies.locale import N_, _
from crankpress.studies.reports import style
from crankpress.studies.results.run_types import SearchData, TrialData

_TITLE = N_("The search's history")
# By a trial's origin: its name in the legend, its marker and its colour.
_LOOKS = {
    "search": (N_("Branch and bound"), "o", style.BLUE),
    "sampler": (N_("Sampler"), "^", style.ORANGE),
    "queue": (N_("Given"), "s", style.GREEN),
    "user": (N_("Given"), "s", style.GREEN),
}
# Masses that differ by more than this factor are drawn on a log scale.
_WIDEST_LINEAR = 2.5


def history_chart(search: SearchData) -> Figure:
    """An earlier release stored the improvements only."""
    return _by_trial(search["trials"]) if search["trials"] else _by_designs_evaluated(search)


def _by_trial(trials: list[TrialData]) -> Figure:
    # Where processes share a study, its trials do not end in the order of their numbers.
    trials = sorted(trials, key=lambda trial: trial["number"])
    numbers = np.array([trial["number"] for trial in trials])
    masses = np.array([trial["mass_kg"] for trial in trials], dtype=float)
    bounds = np.fmax.accumulate(np.array([trial["lower_bound_kg"] for trial in trials], dtype=float))
    looks = [_LOOKS[trial["origin"]] for trial in trials]
    shown = dict.fromkeys(look for look, mass in zip(looks, masses, strict=True) if np.isfinite(mass))

    figure, (axes,) = style.panels(_(_TITLE), (2.2,), left=0.85, below=style.legend_room(2 + len(shown), 3))
    # The lines go on a little, so that the last trial's step shows.
    edges = np.append(numbers, numbers[-1] + 0.5)
    for values, label, colour, dash in (
        (np.fmin.accumulate(masses), _("Best so far"), style.INK, "-"),
        (bounds, _("Lower bound"), style.GREY, "--"),
    ):
        axes.step(edges, np.append(values, values[-1]), dash, where="post", color=colour, label=label)
    for label, marker, colour in shown:
        own = np.array([look[0] == label for look in looks])
        axes.plot(numbers[own], masses[own], marker, color=colour, label=_(label))
    axes.locator_params(nbins=6, axis="y")
    every = np.append(masses, bounds)
    if np.nanmax(every) > _WIDEST_LINEAR * np.nanmin(every):
        _use_log_scale(axes)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    axes.margins(y=0.08)
    axes.set(xlabel=_("Trial"), ylabel=_("Mass, kg"))
    style.legend_below(figure, 3)
    return figure


def _use_log_scale(axes: Axes) -> None:
    axes.set_yscale("log")
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 5, 7)))
    axes.yaxis.set_major_formatter(ScalarFormatter())
    axes.yaxis.set_minor_formatter(NullFormatter())


def _by_designs_evaluated(search: SearchData) -> Figure:
    figure, (axes,) = style.panels(_(_TITLE), (2.2,), left=0.85, right=0.55)
    counts = [step["evaluated"] for step in search["history"]]
    masses = [step["mass_kg"] for step in search["history"]]
    last = max(search["evaluated"], counts[-1], 1)
    unit, label = 1e3, _("Designs and partial designs evaluated, thousands")
    if last >= 1e6:
        unit, label = 1e6, _("Designs and partial designs evaluated, millions")
    steps = np.array([*counts, last]) / unit
    axes.plot(steps, [*masses, masses[-1]], "o-", drawstyle="steps-post", markevery=slice(0, -1))
    if search["lower_bound_kg"]:
        style.level(axes, search["lower_bound_kg"], _("bound"), style.GREY)
    axes.margins(y=0.1)
    axes.set(xlabel=label, ylabel=_("Lightest so far, kg"))
    axes.set_xlim(0, 1.02 * last / unit)
    return figure
