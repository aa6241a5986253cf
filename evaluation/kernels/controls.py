"""The part of a shop that is the same for every problem."""

from typing import NamedTuple, cast

from flowshop.evaluation.kernels.shop import Shop
from flowshop.evaluation.model.numbers import Ticks


class _Controls(NamedTuple):
    control: Ticks
    clock: Ticks


def controls(shop: Shop) -> Shop:
    """Stands in for the shop in a kernel that only draws numbers and polls `halted`.

    That kernel is then compiled once, not once for each objective, rule and lane width.
    """
    return cast(Shop, _Controls(shop.control, shop.clock))
