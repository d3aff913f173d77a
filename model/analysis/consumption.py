"""Where the energy of one stroke goes."""

from crankpress.model.basics.units import KW
from crankpress.model.evaluation import Evaluation
from crankpress.model.parts import energy


def energy_shares_j(evaluation: Evaluation) -> dict[str, float]:
    """The terms of the motor's mean power, each times the cycle's time t; of the heaviest operation.

        E = (A_w/η + A_idle + A_e + 1000·N_0·t)/η_belt,   A_w = useful work + friction + stretch

    Args:
        evaluation: Of one design.

    Returns:
        In J at the motor's shaft, by name; together they are the figure ``drive.energy_per_stroke_j``. Empty
        if that is not known.
    """
    if "drive.energy_per_stroke_j" not in evaluation.figures:
        return {}
    press, cycle = evaluation.layout.press, energy.Cycle.of(evaluation.layout, evaluation.state).heaviest_run
    useful, working, engagement, whole = (
        evaluation.figures[f"drive.{name}_j"].item()
        for name in ("useful_work", "working_stroke", "engagement", "energy_per_stroke")
    )
    stretch = energy.elastic_work_j(press)
    return {
        "useful_work": useful,
        "friction": working - useful - stretch,
        "stretch": stretch,
        "idle_stroke": energy.idle_work_j(press),
        "engagement": engagement,
        "idling": energy.idling_kw(press) * KW * cycle.time_s,
        "gears": working / cycle.gear_efficiency - working,
        "belts": whole * (1 - press.settings.belt_efficiency),
    }
