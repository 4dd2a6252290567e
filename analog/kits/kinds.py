"""The kinds of kit, for code that takes any of them."""

from analog.kits.direct.assembly import direct_assembly
from analog.kits.direct.kit import DirectKit
from analog.kits.layout.placement import Placement, place
from analog.kits.measuring.kit import Kit, measuring_assembly
from analog.kits.parts.assembly import Assembly
from analog.support.arguments import check_type


def check_kit(kit: object, maker: str = "read_kit") -> None:
    """Refuse an argument that is neither kind of kit."""
    if not isinstance(kit, DirectKit):
        check_type(kit, Kit, maker)


def assembly_of(kit: Kit | DirectKit) -> Assembly:
    """What is to be built."""
    return direct_assembly(kit.board) if isinstance(kit, DirectKit) else measuring_assembly(kit.board)


def placement_of(kit: Kit | DirectKit) -> Placement:
    """Where its parts go on solderless boards."""
    return place(assembly_of(kit))
