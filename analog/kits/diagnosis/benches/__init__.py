"""Each kind of kit, as the diagnosis takes it."""

from collections.abc import Callable
from typing import Any

from analog.kits.diagnosis.bench import Bench
from analog.kits.diagnosis.benches.direct import direct_bench
from analog.kits.diagnosis.benches.measuring import measuring_bench
from analog.kits.diagnosis.benches.stars import star_bench
from analog.kits.direct.kit import DirectKit
from analog.kits.kinds import AnyKit
from analog.kits.measuring.kit import Kit
from analog.kits.stars.kit import StarKit

BENCHES: dict[type, Callable[[Any], Bench]] = {Kit: measuring_bench, DirectKit: direct_bench, StarKit: star_bench}


def bench_of(kit: AnyKit) -> Bench:
    return BENCHES[type(kit)](kit)
