"""The flywheel's rim: the lightest of a given width that has the inertia, and a bound for any width.

The flywheel is taken with a web in place of its hub, which has a little less inertia, so that it holds on any
shaft. With the diameter D, the width B, the web t and q = (D_i/D)², it is as heavy as a solid disc of width
t + (B − t)·(1 − q), and has the inertia of one of width t + (B − t)·(1 − q²).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from crankpress.model.basics import series
from crankpress.model.basics.settings import Settings
from crankpress.model.basics.solids import Body, ring
from crankpress.model.basics.units import Array, Real
from crankpress.model.state import Columns

_ROUNDING = 1e-9


def castable_web(settings: Settings, diameter: Real) -> Real:
    return settings.thinnest_web + settings.web_growth * diameter


def least_web(settings: Settings, diameter: Real, width: Real) -> Real:
    """It can be cast, and it holds a wide rim square."""
    return np.maximum(castable_web(settings, diameter), settings.web_share * width)


def slimmest_width(settings: Settings, diameter: Real) -> Real:
    """A flatter casting warps as it cools and as it is turned, and wobbles when it runs."""
    return settings.slimmest_rim * diameter


def least_bore(settings: Settings, diameter: Real) -> Real:
    """Where the usual rims end. Metal further in adds little inertia."""
    return series.round_down(settings.least_rim_bore * diameter, series.RIM_BORES)


@dataclass(frozen=True)
class Rim:
    """What a rim must suit.

    Attributes:
        diameter: D, in mm. Likewise ``belt_height``, and ``slimmest``: the width that belts and D ask for.
        density: In kg/mm³.
        inertia_kgm2: The least that the flywheel must have.
        sizes: The values that a brief allows of the width, the bore and the web.
    """

    settings: Settings
    diameter: Real
    belt_height: Real
    slimmest: Real
    density: Real
    inertia_kgm2: Real
    sizes: Columns

    @property
    def widths(self) -> Array:
        return self.sizes.get("flywheel_width", series.RA40)

    @property
    def widest(self) -> Real:
        return self.settings.widest_rim * self.diameter

    def web(self, width: Real) -> Real:
        """The thinnest that will do. Metal does more in the rim."""
        return series.round_up(
            least_web(self.settings, self.diameter, width), self.sizes.get("flywheel_web", series.WEBS)
        )

    @cached_property
    def _thickness_of_any_width(self) -> Real:
        """Room for the grooves, and for the holes that balance it."""
        return np.maximum(
            self.settings.thinnest_rim * self.belt_height,
            self.settings.rim_over_web * castable_web(self.settings, self.diameter),
        )

    def counted_width(self, width: Real) -> Real:
        return np.minimum(width, self.settings.narrowest_rim * self.diameter)

    def least_thickness(self, width: Real) -> Real:
        return np.maximum(self._thickness_of_any_width, self.settings.rim_depth * self.counted_width(width))

    def body(self, width: Real, bore: Real, web: Real) -> Body:
        return ring(self.density, self.diameter, bore, width) + ring(self.density, bore, 0.0, web)

    @cached_property
    def _disc(self) -> Body:
        """A solid disc of 1 mm."""
        return ring(self.density, self.diameter, 0.0, 1.0)

    @cached_property
    def _solid_width(self) -> Real:
        return self.inertia_kgm2 / self._disc.inertia_kgm2

    @cached_property
    def least_bore(self) -> Real:
        if "flywheel_bore" in self.sizes:
            return self.sizes["flywheel_bore"][0]
        return least_bore(self.settings, self.diameter)

    def _hollow_for_inertia(self, width: Real, web: Real) -> Real:
        """The largest q that leaves the inertia."""
        return np.sqrt(np.maximum((width - self._solid_width) / np.maximum(width - web, _ROUNDING), 0))

    def _hollow_for_thickness(self, width: Real) -> Real:
        return np.square(np.maximum(1 - 2 * self.least_thickness(width) / self.diameter, 0))

    def bore(self, width: Real, web: Real) -> Real:
        """The largest that leaves the inertia and the thickness; the least where none does.

        A smaller one only weighs more, and leaves the clutch less room. More inertia never enlarges it.
        """
        hollow = np.minimum(self._hollow_for_inertia(width, web), self._hollow_for_thickness(width))
        bores = self.sizes.get("flywheel_bore", series.RIM_BORES)
        return np.maximum(series.round_down(np.sqrt(hollow) * self.diameter, bores), self.least_bore)

    def _narrowest(self, bore: Real, web: Real) -> Real:
        """The least width, not rounded, that is not too slim and has the inertia at a bore."""
        hollow = np.square(np.square(bore / self.diameter))
        return np.maximum(self.slimmest, (self._solid_width - web * hollow) / (1 - hollow))

    def thickest_web(self, widest: Real) -> Real:
        webs = self.sizes.get("flywheel_web")
        return self.web(widest) if webs is None else webs[-1]

    def least_width(self, widest: Real) -> Real:
        """No narrower rim passes, whatever its bore and its web."""
        return self._narrowest(self.least_bore, self.thickest_web(widest)) * (1 - _ROUNDING)

    def usual_width(self, web: Real | None, bore: Real | None) -> Real:
        """For a design that gives none: as narrow as the thinnest rim allows, up to ``narrowest_rim``.

        Beyond that it first thickens, down to the least bore, and only then widens.
        """
        web = self.web(0.0) if web is None else web
        if bore is None:
            least = np.maximum(self._narrowest(self.least_bore, web), self._balanced_width(web))
        else:
            least = np.maximum(self._narrowest(bore, web), web)
        return series.round_up(least, self.widths)

    def _balanced_width(self, web: Real) -> Real:
        """About the width at which the thinnest rim has just the inertia."""
        thin = np.maximum(self._solid_width - web, 0) * self.diameter / (7 * self.settings.rim_depth)
        return self.counted_width(web / 2 + np.sqrt(web**2 / 4 + thin))

    def least_kg(self, widest: Real) -> Real:
        """No rim that passes is lighter, at any width up to the ``widest``. Infinite where none passes.

            m ≥ t + (B_solid − t)/(1 + q_most),   in widths of a solid disc

        At any one width, q_most is the larger of its two limits on q. For narrower rims the inertia allows
        less, and for wider ones the thickness does. A thicker web than the thinnest only moves metal inwards.
        """
        first = series.round_up(least_width := self.least_width(widest), self.widths)
        web = self.web(first)
        any_width = np.clip(self._balanced_width(web), first, widest)
        hollow = np.maximum(self._hollow_for_inertia(any_width, web), self._hollow_for_thickness(any_width))
        thinnest = self._hollow_for_thickness(first)
        hollow = np.minimum(np.minimum(hollow, thinnest), self._hollow_for_inertia(widest, web))
        solid = web + np.maximum((self._solid_width - web) / (1 + hollow), (first - web) * (1 - thinnest))
        fits = (first <= widest + _ROUNDING) & (first >= least_width - _ROUNDING)
        return np.where(fits, solid * self._disc.mass_kg * (1 - _ROUNDING), np.inf)
