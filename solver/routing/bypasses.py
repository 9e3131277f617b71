"""Which sites are worth a visit between two stops. Found on first use, and kept in a table of bounded size."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.routing.data import Data, Kind, admits
from solver.routing.state import SITES_PER_LEG, Bypass, Network


@inline
def bypass_between(data: Data, network: Network, kind: Kind, origin: int, destination: int) -> Bypass:
    """The sites open to the kind that no other beats on both legs, by rising detour."""
    nodes = len(data.nodes)
    key = ((kind.company + 1) * nodes + origin) * nodes + destination + 1
    bypass = network.bypasses[key & (len(network.bypasses) - 1)]
    if bypass.key != key or bypass.version != network.edition[0].version:
        bypass.key, bypass.version = key, network.edition[0].version
        _fill(data, network, bypass, kind, origin, destination)
    return bypass


@inline
def least_detour(kind: Kind, bypass: Bypass) -> float:
    """A lower bound on what any of the sites adds to the cost."""
    return bypass.extra_km * kind.per_km + bypass.extra_minutes * kind.per_minute if bypass.count else math.inf


@kernel
def _fill(data: Data, network: Network, bypass: Bypass, kind: Kind, origin: int, destination: int) -> None:
    direct, km, minutes = data.legs_from[origin][destination], math.inf, math.inf
    bypass.count = 0
    for number in range(network.edition[0].count):
        site = network.sites[number]
        if site != origin and site != destination and admits(data.nodes[site], kind):
            there, onward = data.legs_from[origin][site], data.legs_to[destination][site]
            km = min(km, there.km + onward.km)
            minutes = min(minutes, there.minutes + data.nodes[site].priced_service + onward.minutes)
            _add(data, bypass, site, origin, destination)
    bypass.extra_km, bypass.extra_minutes = km - direct.km, minutes - direct.minutes


@inline
def _add(data: Data, bypass: Bypass, site: int, origin: int, destination: int) -> None:
    km = _km_by(data, site, origin, destination)
    if bypass.count == SITES_PER_LEG and km >= _km_by(data, bypass.sites[SITES_PER_LEG - 1], origin, destination):
        return
    for rank in range(bypass.count):
        if _beats(data, bypass.sites[rank], site, origin, destination):
            return
    kept = 0
    for rank in range(bypass.count):
        if not _beats(data, site, bypass.sites[rank], origin, destination):
            bypass.sites[kept] = bypass.sites[rank]
            kept += 1
    rank = min(kept, SITES_PER_LEG - 1)
    bypass.count = rank + 1
    while rank > 0 and _km_by(data, bypass.sites[rank - 1], origin, destination) > km:
        bypass.sites[rank] = bypass.sites[rank - 1]
        rank -= 1
    bypass.sites[rank] = site


@inline
def _km_by(data: Data, site: int, origin: int, destination: int) -> float:
    return data.legs_from[origin][site].km + data.legs_to[destination][site].km


@inline
def _beats(data: Data, site: int, other: int, origin: int, destination: int) -> bool:
    there, onward = data.legs_from[origin], data.legs_to[destination]
    return (
        there[site].km <= there[other].km
        and onward[site].km <= onward[other].km
        and there[site].minutes <= there[other].minutes
        and onward[site].minutes <= onward[other].minutes
        and data.outranks[site - data.first_site, other - data.first_site]
    )
