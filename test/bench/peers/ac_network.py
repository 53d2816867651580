"""The polar AC equations as CasADi expressions, for the peers that use Ipopt."""

import math

import casadi


def bound(value, absent):
    return absent if value is None else value


def network_equations(problem, vm, va):
    """What flows out of each bus, active and reactive, and each limit as (expression, lower, upper)."""
    buses, branches = problem["buses"], problem["branches"]
    active = [buses["gs"][bus] * vm[bus] ** 2 for bus in range(buses["count"])]
    reactive = [-buses["bs"][bus] * vm[bus] ** 2 for bus in range(buses["count"])]
    limits = []
    for branch, (start, end, rating) in enumerate(zip(branches["from"], branches["to"], branches["rating"])):
        angle, both = va[start] - va[end], vm[start] * vm[end]
        cos, sin = both * casadi.cos(angle), both * casadi.sin(angle)
        for bus, own, mutual, signed_sin in ((start, "ff", "ft", sin), (end, "tt", "tf", -sin)):
            g_own, b_own, g, b = (branches[part + ends][branch] for ends in (own, mutual) for part in "gb")
            squared = vm[bus] ** 2
            p = g_own * squared + g * cos + b * signed_sin
            q = -b_own * squared + g * signed_sin - b * cos
            active[bus] += p
            reactive[bus] += q
            if rating is not None:
                limits.append(((p**2 + q**2) / (2 * rating), -math.inf, rating / 2))
    for pair in problem["pairs"]:
        angle = va[pair["from"]] - va[pair["to"]]
        limits.append((angle, bound(pair["angleMin"], -math.inf), bound(pair["angleMax"], math.inf)))
    return active, reactive, limits
