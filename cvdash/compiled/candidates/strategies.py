"""`model.strategies`. The chances of winning are the model's own functions, compiled as they are."""

import math

import numpy as np

from cvdash.arrays import Array, Indices
from cvdash.compiled import scope
from cvdash.compiled.candidates import soft
from cvdash.compiled.candidates.soft import PARTY_W, TURNOUT, P, position_of, row
from cvdash.compiled.jit import Record, compiled
from cvdash.compiled.special import exp
from cvdash.compiled.steps import W, X, Y
from cvdash.model.strategies import SMALLEST_BASE
from cvdash.model.systems import approval, borda, chances, condorcet, instant_runoff, plurality, runoff
from cvdash.model.systems.chances import contains, log_softmax

VOTES, WIN, BASE, LEADER = map(scope.STRATEGIES.index, ("votes", "win", "base", "leader"))
_PLURALITY, _RUNOFF, _INSTANT_RUNOFF, _APPROVAL, _BORDA, _CONDORCET, _ = range(len(scope.SYSTEMS))

for _function in (
    chances.head_to_head,
    chances.log_add,
    log_softmax,
    chances.log_chance_of_beating,
    runoff.log_of_the_rest,
):
    compiled(_function)
for _system in (plurality, runoff, instant_runoff, approval, borda, condorcet):
    compiled(_system.log_chance)


@compiled
def _log_chance(system: int, table: Array, k: int, tau: float) -> float:
    if system == _RUNOFF:
        return runoff.log_chance(table, k, tau)
    if system == _INSTANT_RUNOFF:
        return instant_runoff.log_chance(table, k, tau)
    if system == _APPROVAL:
        return approval.log_chance(table, k, tau)
    if system == _BORDA:
        return borda.log_chance(table, k, tau)
    if system == _CONDORCET:
        return condorcet.log_chance(table, k, tau)
    return plurality.log_chance(table, k, tau)


@compiled
def _tables(candidates: Record, state: Array, w: Array, members: Indices, sizes: int, climbing: int) -> Array:
    """The `table` of the races among the `members`; and then its derivative by each coordinate of those `climbing`."""
    count = len(members)
    tables = np.zeros((1 + 2 * count if climbing else 1, 1 << count, count))
    for subset in range(1, 1 << count):
        running = size = 0
        for j in range(count):
            running, size = running | (contains(subset, j) << members[j]), size + contains(subset, j)
        if not contains(sizes, size):
            continue
        soft.find_choices(candidates, state, running)
        for j in range(count):
            for k in range(count if contains(subset, j) else 0):
                wanted = contains(running & climbing, members[k])
                if wanted or k == j:
                    share, along_x, along_y = soft.share_and_slope(candidates, state, w, members[j], members[k])
                    tables[0, subset, j] = share
                    if wanted:
                        tables[1 + 2 * k, subset, j], tables[2 + 2 * k, subset, j] = along_x, along_y
    return tables


@compiled
def _aim_to_win(candidates: Record, state: Array, w: Array, members: Indices, climbing: int, party: int) -> None:
    """τ ∇_k ln W_k, by the chain rule: a central difference of ln W_k, in the direction in which the table changes."""
    system, sizes = (_PLURALITY, 1 << len(members)) if party else (candidates.system, candidates.race_sizes)
    tables, tau = _tables(candidates, state, w, members, sizes, climbing), candidates.poll_error
    nudged, step = np.zeros(tables[0].shape), 1e-3 * tau * candidates.smoothing
    for k in range(len(members)):
        for axis in range(candidates.coordinates // candidates.count if contains(climbing, members[k]) else 0):
            slope = 0.0
            for sign in (1.0, -1.0):
                for subset in range(len(nudged)):
                    for j in range(len(members)):
                        nudged[subset, j] = tables[0, subset, j] + sign * step * tables[1 + 2 * k + axis, subset, j]
                slope += sign * _log_chance(system, nudged, k, tau) / (2 * step)
            candidates.G[axis * candidates.count + members[k]] = tau * slope if len(members) > 1 else 0.0


@compiled
def _party_weights(candidates: Record, state: Array, party: int) -> None:
    x, w, own, total = state[X], state[W], state[PARTY_W], 0.0
    for i in range(len(x)):
        own[i] = w[i] / (1 + exp(min(-party * x[i] / candidates.smoothing, 200.0)))
        total += own[i]
    for i in range(len(x)):
        own[i] /= max(total, SMALLEST_BASE)


@compiled
def _toward_own_voters(candidates: Record, state: Array, w: Array, k: int) -> tuple[float, float]:
    x, y, p, g, (cx, cy) = state[X], state[Y], row(state, P, k), row(state, TURNOUT, k), position_of(candidates, k)
    share = along_x = along_y = 0.0
    for i in range(len(x)):
        votes = w[i] * p[i] * g[i]
        share, along_x, along_y = share + votes, along_x + votes * (x[i] - cx), along_y + votes * (y[i] - cy)
    return along_x / (share + SMALLEST_BASE), along_y / (share + SMALLEST_BASE)


@compiled
def _aim_in_contest(candidates: Record, state: Array, party: int) -> None:
    """For those whose `party` this is: in its primary, or for 0 in the whole race."""
    count, members, size, running, climbing = candidates.count, np.zeros(candidates.count, np.int64), 0, 0, 0
    for k in range(count):
        if party == 0 or candidates.party[k] == party:
            members[size], size, running = k, size + 1, running | (1 << k)
    if party:
        _party_weights(candidates, state, party)
    members, w, shares = members[:size], state[PARTY_W if party else W], np.zeros(size)
    soft.find_choices(candidates, state, running)
    for j, k in enumerate(members):
        shares[j], along_x, along_y = soft.share_and_slope(candidates, state, w, k, k)
        if candidates.party[k] == party:
            candidates.G[k], candidates.G[count + k] = along_x, along_y
    for k in members:
        strategy = candidates.strategy[k] if candidates.party[k] == party and candidates.opportunism[k] else VOTES
        climbing |= (strategy == WIN) << k
        if strategy == BASE:
            candidates.G[k], candidates.G[count + k] = _toward_own_voters(candidates, state, w, k)
        elif strategy == LEADER:
            log_p, candidates.G[k], candidates.G[count + k] = log_softmax(shares / candidates.poll_error), 0.0, 0.0
            for j, rival in enumerate(members):
                for u in (0, count):
                    candidates.G[u + k] += math.exp(log_p[j]) * (
                        candidates.position[u + rival] - candidates.position[u + k]
                    )
    if climbing:
        _aim_to_win(candidates, state, w, members, climbing, party)


@compiled
def find_aims(candidates: Record, state: Array) -> None:
    """Set G to each u_k."""
    parties = 0
    for k in range(candidates.count):
        soft.find_distances(candidates, state, k)
        parties |= 1 << (candidates.party[k] + 1)
    for party in range(-1, 2):
        if contains(parties, party + 1):
            _aim_in_contest(candidates, state, party)


@compiled
def chances_if_moved(candidates: Record, state: Array, k: int, places: Array, found: Array) -> None:
    """W_k at each of the `places`, once every distance is found."""
    count, (cx, cy), members = candidates.count, position_of(candidates, k), np.zeros(candidates.count, np.int64)
    for j in range(count):
        members[j] = j
    for number in range(len(places)):
        candidates.position[k], candidates.position[count + k] = places[number, 0], places[number, 1]
        soft.find_distances(candidates, state, k)
        table = _tables(candidates, state, state[W], members, candidates.race_sizes, 0)[0]
        found[number] = math.exp(_log_chance(candidates.system, table, k, candidates.poll_error)) if count > 1 else 1.0
    candidates.position[k], candidates.position[count + k] = cx, cy
    soft.find_distances(candidates, state, k)
