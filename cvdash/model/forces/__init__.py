"""What moves voters. Each force is one file; this one lists them and adds them up."""

from typing import Any, NamedTuple

from cvdash.model.forces import custom, peers, peers_in_plane, pulls, stubbornness
from cvdash.model.jit import Array, compiled, generic, implements
from cvdash.scenario import Scenario


class Forces(NamedTuple):
    peers: Any
    """A `peers.Peers` on the line, and a `peers_in_plane.Peers` in the plane."""
    media: pulls.Pulls
    charisma: pulls.Pulls
    stubbornness: stubbornness.Stubbornness
    custom: custom.Custom
    """It needs the time, so each space's `velocities` adds it, after the others."""


class _NoPeers(NamedTuple):
    stiffness: float = 0.0


NO_PEERS = _NoPeers()
"""For those who ask only about the other forces."""


def of(scenario: Scenario, among_peers: Any = None) -> Forces:
    """The peers are those of the line, unless others are given."""
    return Forces(
        among_peers or peers.of(scenario),
        pulls.of_media(scenario),
        pulls.of_charisma(scenario),
        stubbornness.of(scenario),
        custom.NONE,
    )


def stiffness(forces: Forces) -> float:
    """The fastest rate at which the forces together can close a gap between two voters."""
    return float(sum(force.stiffness for force in forces))


@compiled
def feel_candidates(forces: Forces) -> bool:
    """Whether the voters' velocities may depend on where the candidates are."""
    return forces.charisma.stiffness > 0 or forces.custom.address != 0


@compiled
def sensitivity(forces: Forces, k: int) -> float:
    """The most that a voter's velocity changes as candidate k moves, for each unit of that move."""
    return float(forces.charisma.strength[k] + forces.custom.stiffness)


@generic
def _add_peers(peers: Any, x: Array, weight: Array, velocity: Array) -> None:
    raise NotImplementedError


implements(_add_peers, peers.Peers)(peers.add)
implements(_add_peers, peers_in_plane.Peers)(peers_in_plane.add)


@compiled
def find_velocities(forces: Forces, x: Array, weight: Array, origin: Array, velocity: Array) -> None:
    """On the line `x` rises; in the plane it holds every x, and then every y. `origin` is where each voter started."""
    for i in range(len(velocity)):
        velocity[i] = 0.0
    _add_peers(forces.peers, x, weight, velocity)
    pulls.add(forces.media, x, velocity)
    pulls.add(forces.charisma, x, velocity)
    stubbornness.add(forces.stubbornness, x, origin, velocity)
