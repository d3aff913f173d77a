"""The one beam routine: a stepped round shaft on hinges or springs, under point forces in one plane."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from crankpress.model.basics.units import STEEL_MODULUS, STEEL_POISSON, Real

# Point forces as (position, force). With their reactions they are in equilibrium.
Forces = list[tuple[Real, Real]]

_SHEAR_MODULUS = STEEL_MODULUS / (2 * (1 + STEEL_POISSON))
_ROUND_SHEAR_AREA = 0.9
_SAME_PLACE = 1e-6


def moment(forces: Forces, x: Real) -> Real:
    """Bending moment at x, from the forces to its left."""
    return sum(force * np.maximum(x - at, 0) for at, force in forces)


def shears(forces: Forces, x: Real) -> tuple[Real, Real]:
    """Shear force just left and just right of x."""
    left, right = (
        sum(force * (at < x + side) for at, force in forces) for side in (-_SAME_PLACE, _SAME_PLACE)
    )
    return left, right


def bending_stiffness(diameter: Real) -> Real:
    """E·I of a round steel shaft."""
    return (STEEL_MODULUS * np.pi / 64) * np.square(np.square(diameter))


def couple(x: Real) -> Forces:
    """A unit bending couple at x."""
    return [(x - 0.5, 1.0), (x + 0.5, -1.0)]


@dataclass(frozen=True)
class Beam:
    """A beam on two or more supports.

    ``edges`` and ``diameters`` describe its steps, which two supports do not need. ``compliances`` in mm/N
    make the supports springs.
    """

    supports: Sequence[Real]
    edges: Sequence[Real] = ()
    diameters: Sequence[Real] = ()
    compliances: Sequence[Real] = ()

    def reactions(self, loads: Forces) -> list[Real]:
        """The force of each support on the beam."""
        ends = self._on_end_supports(loads)
        if len(self.supports) == 2:
            return ends
        # Force method: the inner supports' reactions are those that leave no gap at them.
        sizes = (*self.supports, *self.edges, *self.diameters, *self.compliances, *chain(*loads))
        batch = np.broadcast_shapes(*map(np.shape, sizes))
        places = np.stack([np.broadcast_to(at, batch) for at in self.supports[1:-1]])
        own_spring = np.eye(len(places))
        # A unit force at each inner support in turn, along a first axis.
        units = self._released([(places, 1.0)], own_spring.reshape(-1, len(places), *[1] * len(batch)))
        cases = [self._released([(at, 1.0)], own) for at, own in zip(places, own_spring, strict=True)]
        gaps = np.stack([self._work(units, case) for case in (*cases, self._released(loads))], axis=-1)
        system = np.moveaxis(gaps, 0, -2)
        inner = np.moveaxis(np.linalg.solve(system[..., :-1], -system[..., -1:])[..., 0], -1, 0)
        first, last = self._on_end_supports([*loads, *zip(self.supports[1:-1], inner, strict=True)])
        return [first, *inner, last]

    def balanced(self, loads: Forces) -> Forces:
        """The loads, followed by their reactions."""
        return [*loads, *zip(self.supports, self.reactions(loads), strict=True)]

    def deflection(self, loads: Forces, x: Real, with_shear: bool = False) -> Real:
        """Deflection at x in the loads' direction, by the unit-load method."""
        reactions = self.reactions(loads)
        real = ([*loads, *zip(self.supports, reactions, strict=True)], dict(enumerate(reactions)))
        return self._work(real, self._released([(x, 1.0)]), with_shear)

    def slopes(self, forces: Forces, places: Iterable[Real]) -> list[Real]:
        """The slopes at two hinges, and then at the places, under balanced forces: Macaulay's method."""
        flexibilities = [1 / bending_stiffness(each) for each in self.diameters]
        steps = [
            (edge, after - before)
            for edge, (before, after) in zip(self.edges[1:-1], pairwise(flexibilities), strict=True)
        ]

        def integrals(x: Real) -> tuple[Real, Real]:
            levers = [np.maximum(x - at, 0) for at, _ in forces]
            areas = [force * lever * lever / 2 for (_, force), lever in zip(forces, levers, strict=True)]
            return sum(areas), sum(area * lever for area, lever in zip(areas, levers, strict=True)) / 3

        at_steps = [integrals(edge) for edge, _ in steps]

        def bent(x: Real) -> tuple[Real, Real]:
            """Slope and deflection of the beam if its left end were clamped."""
            once, twice = integrals(x)
            slope, deflection = flexibilities[0] * once, flexibilities[0] * twice
            for (edge, change), (once_there, twice_there) in zip(steps, at_steps, strict=True):
                beyond = change * (x > edge)
                slope = slope + beyond * (once - once_there)
                deflection = deflection + beyond * (twice - twice_there - once_there * (x - edge))
            return slope, deflection

        first, last = (bent(support) for support in self.supports)
        tilt = (last[1] - first[1]) / (self.supports[1] - self.supports[0])
        return [slope - tilt for slope in (first[0], last[0], *(bent(x)[0] for x in places))]

    def _on_end_supports(self, loads: Forces) -> list[Real]:
        first, last = self.supports[0], self.supports[-1]
        on_last = -sum(force * (at - first) for at, force in loads) / (last - first)
        return [-sum(force for _, force in loads) - on_last, on_last]

    def _released(self, loads: Forces, inner: Iterable[Real] = ()) -> tuple[Forces, dict[int, Real]]:
        """Loads on the beam with only its end supports: all forces, and those in the supports' springs."""
        first, last = self._on_end_supports(loads)
        in_springs = {0: first, len(self.supports) - 1: last} | dict(enumerate(inner, 1))
        return [*loads, (self.supports[0], first), (self.supports[-1], last)], in_springs

    def _work(
        self, a: tuple[Forces, dict[int, Real]], b: tuple[Forces, dict[int, Real]], with_shear: bool = False
    ) -> Real:
        """Virtual work of one set of forces on the other's strains."""
        (forces_a, springs_a), (forces_b, springs_b) = a, b
        cuts = np.sort(np.broadcast_arrays(*self.edges, *(at for at, _ in (*forces_a, *forces_b))), axis=0)
        start, end = cuts[:-1], cuts[1:]
        middle = (start + end) / 2
        diameter = self.diameters[0] + sum(
            (after - before) * (middle > edge)
            for edge, (before, after) in zip(self.edges[1:-1], pairwise(self.diameters), strict=True)
        )
        # Both moments are linear between cuts, so their product's mean follows from their ends.
        m_a, m_b = (np.asarray(moment(forces, cuts)) for forces in (forces_a, forces_b))
        product = m_a[:-1] * (2 * m_b[:-1] + m_b[1:]) + m_a[1:] * (m_b[:-1] + 2 * m_b[1:])
        strain = product / (6 * bending_stiffness(diameter))
        if with_shear:
            area = _ROUND_SHEAR_AREA * np.pi * diameter**2 / 4
            strain = strain + shears(forces_a, middle)[0] * shears(forces_b, middle)[0] / (
                _SHEAR_MODULUS * area
            )
        springs = sum(
            compliance * springs_a.get(index, 0) * springs_b.get(index, 0)
            for index, compliance in enumerate(self.compliances)
        )
        return np.sum(strain * (end - start), axis=0) + springs
