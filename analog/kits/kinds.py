"""The kinds of kit, for code that takes any of them."""

from analog.kits.direct.assembly import direct_assembly
from analog.kits.direct.kit import DirectKit
from analog.kits.layout.format_2 import place_as_format_2
from analog.kits.layout.placement import Placement, place
from analog.kits.layout.stored import FIRST_WITH_LAYOUT, restored
from analog.kits.measuring.kit import Kit, measuring_assembly
from analog.kits.parts.assembly import Assembly
from analog.kits.stars.kit import StarKit, star_assembly
from analog.support.arguments import check_type

AnyKit = Kit | DirectKit | StarKit


def check_kit(kit: object, maker: str = "read_kit") -> None:
    """Refuse an argument that is no kind of kit."""
    if not isinstance(kit, AnyKit):
        check_type(kit, Kit, maker)


def assembly_of(kit: AnyKit) -> Assembly:
    """What is to be built."""
    if isinstance(kit, StarKit):
        return star_assembly(kit)
    return direct_assembly(kit.board) if isinstance(kit, DirectKit) else measuring_assembly(kit.board)


def placement_of(kit: AnyKit) -> Placement:
    """Where its parts go on solderless boards. A kit that was read keeps the layout with which it was written."""
    assembly = assembly_of(kit)
    if kit.format_version < FIRST_WITH_LAYOUT:
        return place_as_format_2(assembly)
    return place(assembly) if kit.layout is None else restored(kit.layout, assembly)
