"""Calculators that check one machine element alone."""

from crankpress.studies.elements.calculation import ElementResult, element

__all__ = ["ElementResult", "element"]
