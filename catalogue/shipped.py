"""The entries that Caudal comes with. This needs no Django, so the commands can use it with no database."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from catalogue import columns
from catalogue.notation import read_nozzles
from catalogue.rows import entries_of
from hydraulics.drip.block import MANIFOLD_BORES_MM
from hydraulics.drip.quick import BORES_MM
from hydraulics.formats.equipment import (
    K_TO_SI,
    SECOND_HAND,
    DripperSpec,
    Equipment,
    PumpPoint,
    PumpSpec,
    RegulatorSpec,
    SprinklerSpec,
    StockPipe,
)
from hydraulics.formats.sheets import read_sheets
from hydraulics.formats.tables import read_table
from hydraulics.units import GPM, INCH, LPS, METRIC, MM, PSI, tidy

THESIS = "Cisneros Pérez (1991), Verificación de la hidráulica de pivotes centrales, MSc thesis, UAAAN."
GENERIC = "Generic: made-up round figures for first estimates, not any maker's."
DH = "Molina and Ruiz, Software DH V2.0 para el cálculo de laterales de riego en terrenos con pendiente."
PIVOT_BORES_IN = {"6": 5.782, "6⅝": 6.407, "8": 7.782, "8⅝": 8.41, "10": 9.782}


def _psi(value: float) -> float:
    return tidy(value * PSI)


def _gpm(value: float) -> float:
    return tidy(value * GPM / LPS)


def _nozzles(text: str, scale: int) -> dict[str, Any]:
    return {"nozzles_mm": read_nozzles(text, scale), "nozzle_scale": scale}


def _sprinklers() -> Iterator[Equipment]:
    [sheet] = read_sheets((Path(__file__).parent / "data" / "impact-sprinklers-1991.csv").read_bytes())
    rows = read_table(sheet, [field.column for field in columns.readable_columns("sprinklers")])
    yield from entries_of("sprinklers", rows, {}, THESIS, METRIC)

    small, large = (28.94 * K_TO_SI * (number / 64 * INCH) ** 2 * _psi(10) ** 0.5 / LPS for number in (12, 26))
    slope = 2 * (8.7 - 6.25) / (large - small)
    yield SprinklerSpec(
        name="Senninger i-Wob2 (UP3 nozzles)",
        source=SECOND_HAND,
        notes="The wetted radius at 10 psi is 6.25 m with no. 12 and 8.7 m with no. 26. Other sizes follow that line.",
        k=28.94,
        **_nozzles("6 to 26 by 0.5", 64),
        min_pressure_m=_psi(6),
        max_pressure_m=_psi(15),
        rated_pressure_m=_psi(10),
        wetted_diameter_m=round(2 * 6.25 - slope * small, 4),
        wetted_diameter_m_per_lps=round(slope, 4),
    )
    yield SprinklerSpec(
        name="Nelson R3000 (3TN nozzles)",
        source=SECOND_HAND,
        notes="Only no. 16 to 44 are listed, for which K was checked. The wetted diameter is for 15 psi.",
        k=28.34,
        **_nozzles("16 to 44", 128),
        rated_pressure_m=_psi(15),
        wetted_diameter_m=16.8,
    )
    generic: dict[str, Any] = {"source": GENERIC, "generic": True, "k": 28.5, **_nozzles("8 to 52", 128)}
    for name, least, rated, most, diameter, slope, pattern in (
        ("Generic spray", 6, 10, 30, 7, 4, "elliptical"),
        ("Generic spray, triangular", 6, 10, 30, 8, 4, "triangular"),
        ("Generic rotator", 10, 15, 40, 14, 5, "elliptical"),
    ):
        pressures = {"min_pressure_m": _psi(least), "rated_pressure_m": _psi(rated), "max_pressure_m": _psi(most)}
        shape: dict[str, Any] = {"wetted_diameter_m": diameter, "wetted_diameter_m_per_lps": slope, "pattern": pattern}
        yield SprinklerSpec(name=name, **generic | pressures | shape)


def _regulators() -> Iterator[Equipment]:
    for name, least, most in (("Senninger PSR-2", 0.5, 15), ("Senninger PMR-MF", 2, 20)):
        yield RegulatorSpec(name=name, source=SECOND_HAND, min_flow_lps=_gpm(least), max_flow_lps=_gpm(most))


def _drippers() -> Iterator[Equipment]:
    tube: dict[str, Any] = {"connection": "in-line", "inner_diameter_mm": 14.2, "source": SECOND_HAND}
    for flow in (0.55, 0.85, 1.05, 1.6, 2.1, 3.15, 4.2, 8.4):
        name = f"Netafim Aries {flow:g} L/h"
        yield DripperSpec(name=name, flow_lph=flow, nominal_pressure_m=10, exponent=0.46, loss_coefficient=0.4, **tube)
    tube |= {"min_pressure_m": 5, "max_pressure_m": 40, "loss_coefficient": 1.3}
    for flow in (0.7, 1.0, 1.6, 2.3, 3.5):
        yield DripperSpec(name=f"Netafim UniRam {flow:g} L/h", flow_lph=flow, nominal_pressure_m=10, exponent=0, **tube)


def _pipes() -> Iterator[Equipment]:
    for size, bore in PIVOT_BORES_IN.items():
        yield StockPipe(
            name=f"Galvanised steel {size}″",
            source=SECOND_HAND,
            notes="C is 140 for galvanised steel, 150 for PVC, and 120 for aluminium with couplers.",
            use="pivot",
            inner_diameter_mm=tidy(bore * INCH / MM),
            hazen_williams_c=140,
            roughness_mm=0.15,
        )
    smooth: dict[str, Any] = {"hazen_williams_c": 150, "roughness_mm": 0.0015}
    for bore in BORES_MM:
        yield StockPipe(name=f"Drip tube, {bore:g} mm bore", source=DH, use="drip", inner_diameter_mm=bore, **smooth)
    for bore in MANIFOLD_BORES_MM:
        name = f"Generic PVC, {bore} mm bore"
        yield StockPipe(name=name, source=GENERIC, generic=True, use="manifold", inner_diameter_mm=bore, **smooth)


def _pumps() -> Iterator[Equipment]:
    shape = (0, 1.25, 0), (0.4, 1.23, 55), (0.7, 1.15, 73), (1, 1, 79), (1.2, 0.85, 75), (1.4, 0.65, 64)
    for flow, head in ((30, 35), (50, 35), (65, 55)):
        points = [PumpPoint(flow_lps=tidy(q * flow), head_m=tidy(h * head), efficiency_percent=e) for q, h, e in shape]
        yield PumpSpec(name=f"Generic pump, {flow} L/s at {head} m", source=GENERIC, generic=True, points=points)


_SHELVES = {
    "pumps": _pumps,
    "sprinklers": _sprinklers,
    "regulators": _regulators,
    "drippers": _drippers,
    "pipes": _pipes,
}


@cache
def library(shelf: str) -> dict[str, Any]:
    """Every shipped entry of one kind, by name."""
    return {entry.name: entry for entry in _SHELVES[shelf]()}


@cache
def wording() -> set[str]:
    """The notes and sources that pages translate. Citations stay as they are."""
    return {entry.notes for shelf in _SHELVES for entry in library(shelf).values() if entry.notes} | {
        SECOND_HAND,
        GENERIC,
    }
