"""What moves voters. Each force is one file; this one lists them and adds them up."""

from typing import NamedTuple

from cvdash.model.forces import peers, pulls, stubbornness
from cvdash.model.jit import Array, compiled
from cvdash.scenario import Scenario


class Forces(NamedTuple):
    peers: peers.Peers
    media: pulls.Pulls
    charisma: pulls.Pulls
    stubbornness: stubbornness.Stubbornness


def of(scenario: Scenario) -> Forces:
    return Forces(peers.of(scenario), pulls.of_media(scenario), pulls.of_charisma(scenario), stubbornness.of(scenario))


def stiffness(forces: Forces) -> float:
    """The fastest rate at which the forces together can close a gap between two voters."""
    return sum(force.stiffness for force in forces)


@compiled
def find_velocities(forces: Forces, x: Array, weight: Array, origin: Array, velocity: Array) -> None:
    """`x` rises; `origin` is where each voter started."""
    for i in range(len(velocity)):
        velocity[i] = 0.0
    peers.add(forces.peers, x, weight, velocity)
    pulls.add(forces.media, x, velocity)
    pulls.add(forces.charisma, x, velocity)
    stubbornness.add(forces.stubbornness, x, origin, velocity)
