"""A kit of a kind chosen by name, as the command and the editor ask for one. A refusal names a kind that would do."""

from collections.abc import Callable
from typing import Any, Literal

from analog.frame.model.frame import Frame
from analog.frame.problem.problem import prepare
from analog.kits.direct.design import design_direct_kit
from analog.kits.kinds import AnyKit
from analog.kits.measuring.design import design_kit
from analog.kits.specification import checked_tolerance
from analog.kits.stars.design import design_star_kit
from analog.support.errors import AnalogError, InputError, warnings_muted

Kind = Literal["stars", "direct", "measuring"]
OFFERS: dict[Kind, str] = {
    "stars": "a star kit (--stars)",
    "direct": "a direct kit (--direct)",
    "measuring": "a measuring kit (neither --stars nor --direct)",
}


def kit_of_kind(
    kind: Kind,
    frame: Frame,
    case: str | None = None,
    *,
    supply: float = 10.0,
    series: str = "E96",
    tolerance: float | None = None,
    seed: int = 0,
) -> AnyKit:
    """Where a refusal names no other kind itself, each is tried in turn."""
    checked_tolerance(supply, series, tolerance, seed)
    parts: dict[str, Any] = {"series": series, "tolerance": tolerance, "seed": seed}
    designs: dict[Kind, Callable[[], AnyKit]] = {
        "stars": lambda: design_star_kit(frame, case, **parts),
        "direct": lambda: design_direct_kit(frame, case, supply=supply, **parts),
        "measuring": lambda: design_kit(frame, supply=supply, **parts),
    }
    try:
        return designs[kind]()
    except InputError as refusal:
        if any(offer in str(refusal) for offer in OFFERS.values()):
            raise
        with warnings_muted():
            prepare(frame, case)  # a fault of the frame or the case is no matter of kind
            offer = next((OFFERS[other] for other in OFFERS if other != kind and _succeeds(designs[other])), "")
        if not offer:
            raise
        raise InputError(f"{refusal}; or make {offer}") from None


def _succeeds(design: Callable[[], AnyKit]) -> bool:
    try:
        design()
    except AnalogError:
        return False
    return True
