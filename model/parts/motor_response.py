"""How an induction motor takes up the load of a cycle from its flywheel.

On a linear torque–slip curve the motor's power follows the load with a lag τ = J·ω²·s/P. Its peak and its
mean square are then sums over the cycle's energies, with weights that depend on x = t/τ alone. They are
tabulated once for a press, so that a batch of designs only looks up the largest x that it may have.
"""

from functools import lru_cache
from itertools import combinations_with_replacement

import numpy as np

from crankpress.model.basics.units import MN, Array, Real
from crankpress.model.press.press import Press

_NODES = 64
_X = np.append(0.0, np.geomspace(0.2, 2000, _NODES))
# Here the RMS power is within 1 % of the mean, so more inertia cannot help a motor.
_SMOOTHEST_X = 0.5
_CYCLE_STEPS, _LOAD_STEPS = 1024, 32
_PAIRS = tuple(combinations_with_replacement(range(3), 2))
# The friction arm over μ lies between these times √P_н in MN; the larger grows by the throw.
_BEARING_RADII = 80.0, 400.0
# The peak's weights hold up to this A_e/A_w.
_MOST_ENGAGEMENT = 10.0


class MotorResponse:
    """The weights of one press. Energies are the work, the engagement and the idle stroke, each over P·t.

    A design's friction shapes its torque. Each weight is the worse of those of the least and the most.
    """

    def __init__(self, press: Press) -> None:
        self._graph, self._turn = press.load_graph, press.stroke_use
        least, most = (radius * np.sqrt(press.force / MN) for radius in _BEARING_RADII)
        arms = press.spec.friction * least, press.spec.friction * (most + press.stroke / 2)
        # The search of the table needs weights that only grow with x.
        self._peak, self._late_peak = np.maximum.accumulate(np.maximum(*map(self._peaks, arms)), axis=1)
        self._square = np.maximum(*map(self._squares, arms)).clip(0)

    def _peaks(self, arm: float) -> Array:
        """The first stroke, from the idle speed, drops furthest: under load, or as the turn ends."""
        turn, angles = (
            self._turn,
            np.linspace(self._graph.start_angle, self._graph.end_angle, _LOAD_STEPS + 1),
        )
        # Times are shares of the cycle, from top dead centre.
        times = (np.pi - angles) / (2 * np.pi) * turn
        step, work = times[1] - times[0], [0 * _X]
        kept = np.exp(-_X * step)
        for share in np.diff(self._graph.share_done(angles, arm)):
            work.append(work[-1] * kept + (1 - kept) * share / step)
        peak, engaged = np.max(work, axis=0), _X * np.exp(-np.outer(times, _X))
        at_peak = np.max(engaged - (peak - work) / _MOST_ENGAGEMENT, axis=0)
        rest = np.exp(-_X * (turn - times[-1]))
        loaded = peak, at_peak, -np.expm1(-_X * times[-1]) / turn
        late = work[-1] * rest, engaged[-1] * rest, -np.expm1(-_X * turn) / turn
        return np.array([np.column_stack(loaded), np.column_stack(late)])

    def _squares(self, arm: float) -> Array:
        """The mean square of a settled cycle, harmonic by harmonic."""
        turns = np.linspace(0, 1 / self._turn, _CYCLE_STEPS + 1)
        done = self._graph.share_done(np.pi - 2 * np.pi * turns, arm), np.sign(turns), np.minimum(turns, 1)
        spectra = np.fft.rfft(np.diff(done))[:, 1:]
        harmonics = np.arange(1, _CYCLE_STEPS // 2 + 1)[:, None]
        gain = _X**2 / (_X**2 + (2 * np.pi * harmonics) ** 2)
        return np.column_stack(
            [(1 + (i != j)) * (1 + 2 * (spectra[i] * spectra[j].conj()).real @ gain) for i, j in _PAIRS]
        )

    def x_for_peak(self, energies: tuple[Real, Real, Real], torque: Real) -> Real:
        """The largest x at which the motor's torque stays within a multiple of the rated one."""
        terms = [each / torque for each in energies]
        x = np.minimum(_largest_x(self._peak, terms), 1 / np.maximum(terms[1], 1e-12))
        if np.any(slows_on := terms[2] > self._turn):
            x = np.where(slows_on, np.minimum(x, _largest_x(self._late_peak, terms)), x)
        return x

    def x_for_heat(self, energies: tuple[Real, Real, Real], steady: Real) -> Real:
        """The largest x at which the RMS power, on top of a ``steady`` share, stays within the rated one."""
        left = np.maximum(1 - steady * (steady + 2 * sum(energies)), 1e-9)
        terms = [energies[i] * energies[j] / left for i, j in _PAIRS]
        return np.maximum(_largest_x(self._square, terms), _SMOOTHEST_X)


def _largest_x(weights: Array, terms: list[Real]) -> Array:
    """Where the weighted sum of the terms reaches 1: by halving the table, and then by a chord."""
    columns = np.stack(np.broadcast_arrays(*terms), axis=-1)
    shape, columns = columns.shape[:-1], columns.reshape(-1, len(terms))

    def total(nodes: Array) -> Array:
        return np.einsum("ni,ni->n", weights.take(nodes, axis=0), columns)

    node, step = np.zeros(len(columns), np.intp), _NODES // 2
    while step:
        node += step * (total(node + step) <= 1)
        step //= 2
    low, high = total(node), total(node + 1)
    share = np.minimum(np.maximum((1 - low) / np.maximum(high - low, 1e-300), 0), 1)
    return (_X[node] + share * (_X[node + 1] - _X[node])).reshape(shape)


motor_response_of = lru_cache(maxsize=64)(MotorResponse)
