"""Right answers to the exercises, as text that the tests alter into wrong ones."""

HEAD = "from math import *\n"
FK2 = """
def fk2(l1, l2, q1, q2):
    return l1 * cos(q1) + l2 * cos(q1 + q2), l1 * sin(q1) + l2 * sin(q1 + q2)
"""
FK = """
def fk(lengths, angles):
    x = y = a = 0
    for l, q in zip(lengths, angles):
        a += q
        x, y = x + l * cos(a), y + l * sin(a)
    return x, y
"""
IK2 = """
def ik2(l1, l2, x, y):
    c = (x * x + y * y - l1 * l1 - l2 * l2) / (2 * l1 * l2)
    if abs(c) > 1: return []
    poses = []
    for s in (1, -1):
        q2 = s * acos(c)
        q1 = atan2(y, x) - atan2(l2 * sin(q2), l1 + l2 * cos(q2))
        poses.append((q1, q2))
    return poses
"""
IK3 = (
    IK2
    + """
def ik3(l1, l2, l3, x, y, phi):
    wrist = x - l3 * cos(phi), y - l3 * sin(phi)
    return [(a, b, phi - a - b) for a, b in ik2(l1, l2, *wrist)]
"""
)
JACOBIAN = """
def jacobian(lengths, angles):
    n = len(lengths)
    a = [sum(angles[: i + 1]) for i in range(n)]
    rows = [[sum(-lengths[k] * sin(a[k]) for k in range(i, n)) for i in range(n)],
            [sum(lengths[k] * cos(a[k]) for k in range(i, n)) for i in range(n)]]
    return rows
"""
JACOBIAN2 = """
def jacobian2(l1, l2, q1, q2):
    return [[-l1 * sin(q1) - l2 * sin(q1 + q2), -l2 * sin(q1 + q2)],
            [l1 * cos(q1) + l2 * cos(q1 + q2), l2 * cos(q1 + q2)]]
"""
RIGHT = {"jacobian2": JACOBIAN2, "fk2": FK2, "fk": FK, "ik2": IK2, "ik3": IK3, "jacobian": JACOBIAN}
