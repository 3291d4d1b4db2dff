"""Arms to try, and putting one into a scene."""

from pykin.scene.link import read_link
from pykin.scene.model import PER_JOINT, Scene

GEOMETRY = ("lengths", "chain", "limits", "base", "thickness", "joints")
PRESETS = {
    "Two links": "lengths=1,0.8&target=0.8,1.1",
    "Unequal links": "lengths=1.3,0.5&target=0.9,1.1",
    "Three links": "lengths=1,0.8,0.5&target=1.3,1.1,0",
    "SCARA with limits": "lengths=225,175&limits=-105:105,-150:150&target=220,190",
    "Snake": f"lengths={','.join(['0.2'] * 14)}&limits=free{',-50:50' * 13}&target=1.3,1.1",
    "Polar": "chain=R(q1) tx(q2)&limits=free,0.3:1.8&target=0.9,0.8",
    "RPR": "chain=R(q1) tx(q2) R(q3) tx(0.6)&limits=free,0.3:1.5,free&target=1.3,0.9,-20",
    "L-shaped link": "chain=R(q1) tx(1) R(q2) tx(0.7) ty(0.4)&target=0.6,1.2",
}


def with_preset(scene: Scene, name: str) -> Scene:
    return with_arm_of(scene, read_link(PRESETS[name]).scene)


def with_two_links(scene: Scene, keep_arm: bool) -> Scene:
    """Return the scene with the arm that most lessons are clearest on, if it may be replaced."""
    return scene if keep_arm or len(scene.lengths) == 2 else with_preset(scene, "Two links")


def with_arm_of(scene: Scene, other: Scene) -> Scene:
    """Return the scene with another's arm and pose, seen whole."""
    taken = {
        *GEOMETRY,
        *PER_JOINT,
        "target",
        "elbow",
        "view",
        "steps",
        "velocity",
        "acceleration",
        "tolerance",
    }
    return scene._replace(**{name: getattr(other, name) for name in taken})
