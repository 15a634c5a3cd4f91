"""The model's vote at each point of the scale, and its distance from the real one.

These are the shares and gradients of `model.votes`, with Gaussian turnout. The voters of a
point are spread evenly over its bin, so the sum over particles becomes an integral, taken by Gauss–Legendre quadrature.
"""

import math
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from cvdash.arrays import Array
from cvdash.calibration.elections.election import Election, Parameters, bin_edges
from cvdash.model.votes import borders, gaussian_terms


@cache
def _nodes(bins: int, each: int) -> tuple[Array, Array]:
    """Opinions, by bin and node; and the nodes' weights, which sum to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(each)
    return bin_edges(bins)[:-1, None] + (nodes + 1) / bins, weights / 2


def _terms(election: Election, gamma: Any, sigma: float) -> tuple[Array, Array]:
    """The shares and the gradients among the voters of each point, by [loyalty,] party and point."""
    bins = len(election.points)
    # Nothing in the integrand is narrower than σ, and with this many nodes the error is under 1e-7.
    x, weights = _nodes(bins, 6 + math.ceil(3 / (bins * sigma)))
    order = np.argsort(election.opinions, kind="stable")
    a, b = (border[np.argsort(order), None, None] for border in borders(election.opinions[order]))
    shares, gradients = gaussian_terms(x, election.opinions[:, None, None], a, b, gamma, sigma)
    return shares @ weights, gradients @ weights


def _party_shares(election: Election, loyalty: float | Array, smoothing: float) -> Array:
    """Of everyone at each point, whether or not they vote."""
    gamma = loyalty[:, None, None, None] if isinstance(loyalty, np.ndarray) else loyalty
    return _terms(election, gamma, smoothing)[0].swapaxes(-1, -2)


def _turnouts(party_shares: Array) -> Any:
    """At each point. It is kept above 0, so that one can divide by it."""
    return np.maximum(party_shares.sum(-1, keepdims=True), 1e-300)


def modelled(election: Election, loyalty: float | Array, smoothing: float) -> Array:
    """Laid out as `Election.votes` is, and of voters alone if that is. An array of loyalties adds a first axis."""
    shares = _party_shares(election, loyalty, smoothing)
    if election.voters_only:
        return np.concatenate([shares / _turnouts(shares), np.zeros_like(shares[..., :1])], axis=-1)
    return np.concatenate([shares, 1 - shares.sum(-1, keepdims=True)], axis=-1)


def with_abstainers(election: Election, parameters: Parameters) -> Election:
    """The whole electorate. If only its voters were counted, the model says how many stayed at home at each point."""
    if not election.voters_only:
        return election
    turnouts = _turnouts(_party_shares(election, *parameters))
    people = election.shares / turnouts[:, 0]
    by_point = np.hstack([election.votes[:, :-1] * turnouts, 1 - turnouts])
    return replace(election, shares=people / people.sum(), votes=by_point, turnout=None, loyalty=None)


def turnout(election: Election, parameters: Parameters) -> float:
    whole = with_abstainers(election, parameters)
    return float(1 - whole.shares @ whole.votes[:, -1])


def gradients(election: Election, parameters: Parameters) -> Array:
    """∂S_k/∂C_k for each party, over the whole electorate. Positive is to the right."""
    election = with_abstainers(election, parameters)
    return _terms(election, *parameters)[1] @ election.shares


def misplaced(election: Election, votes: Array) -> Any:
    """The error: the share of the table's people that `votes` puts in the wrong column."""
    return np.abs(votes - election.votes).sum(-1) @ election.shares / 2


def error(election: Election, parameters: Parameters) -> float:
    return float(misplaced(election, modelled(election, *parameters)))


def error_of_repeating(previous: Election, election: Election) -> float:
    """The error of "the same as last time". A party that no longer runs is dropped, and a new one gets nothing."""
    before = {party.column: previous.votes[:, index] for index, party in enumerate(previous.parties)}
    nothing = np.zeros(len(election.points))
    votes = np.column_stack([*(before.get(party.column, nothing) for party in election.parties), previous.votes[:, -1]])
    return float(misplaced(election, votes / votes.sum(1, keepdims=True)))
