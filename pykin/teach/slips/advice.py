"""What to say about each slip. Where one has several forms, a colon follows its name."""

ADVICE = {
    # The function as a whole.
    "no-return": "It returns nothing, though it may print. Is a `return` missing?",
    "input": "The values arrive as the function's arguments, so leave input() out.",
    "caret": "In Python a power is x**2. The sign ^ means something else.",
    "ignores-lengths": "It gives the same answer for other lengths. Use those that it is given.",
    "constant": "Its answer is the same in every case, so the arguments never reach it.",
    "equal-links": "Its formula holds only where l1 = l2. Use each link's own length.",
    "remembers": "Its answer grows from call to call. Make the list inside the function, and not "
    "outside it or as a default argument.",
    "fixed-links": "It needs to work for any number of links, so loop over the lists. For two "
    "links alone there are the exercises fk2 and jacobian2.",
    "extra-values": "Return only the numbers that are asked for, and leave the rest out.",
    "shape": "The numbers are not grouped as the task asks.",
    "rounding": "It is close, but not within 1e-6. Do not round, and keep pi, a step or a "
    "search's tolerance precise.",
    "rounding:whole": "Every value is cut to a whole number, as in an array of integers. Keep "
    "them as floats.",
    "degrees": "This looks like degrees where radians belong: angles go in and out in radians.",
    "absolute-angles": "Each joint's angle is measured from the link before it, not from the x "
    "axis: link 2 points along q1 + q2.",
    # Forward kinematics and the Jacobian.
    "short-sum": "The running sum of angles stops one short: link k points along q1 + ... + qk, "
    "with its own angle in it. angles[:k] leaves angles[k] out.",
    "angle-sum": "The angles are not added up as they should be: link k points along the sum of "
    "all of q1 to qk.",
    "missing-link": "Not every link is counted. Each adds its own term to the sum.",
    "wrong-length": "A term has the wrong length, or none: link k's is lk.",
    "swapped-axes": "x and y are swapped: x takes the cosine and y the sine, and their "
    "derivatives take -sin and cos.",
    "wrong-function": "A sine and a cosine are mixed up: x takes the cosine and y the sine, and "
    "their derivatives take -sin and cos.",
    "not-differentiated": "Those are the terms of x and y themselves. Differentiate them: cos "
    "becomes -sin, and sin becomes cos.",
    "sign": "A sign is wrong: x adds cosines and y sines, and the derivative of cos is -sin and "
    "that of sin is +cos.",
    "transposed": "The matrix is transposed: it needs a row for x, a row for y, and a column for "
    "each joint.",
    "own-link-only": "A joint moves every link beyond it, so its column sums over all of them.",
    "wrong-links": "A column sums over the wrong links: joint i moves links i to N, and no others.",
    "column-order": "The columns are in reverse: joint 1's comes first.",
    "same-rows": "Both rows are the same. x takes -sin and y takes cos, and each needs a list of "
    "its own.",
    "entries:zero": "An entry is zero in every case, though every link and every joint counts.",
    "entries": "Look at the rest, term by term: link k adds lk along q1 + ... + qk.",
    # Inverse kinematics.
    "no-wrist": "The first two links must reach the wrist, not the target: step back by l3 along "
    "the heading first.",
    "wrist": "The wrist is misplaced. It is at (x - l3 cos(phi), y - l3 sin(phi)), and both q1 "
    "and q2 are found for that point.",
    "family": "The tip can be on the target with many headings, and only phi is wanted. It fixes "
    "the wrist, and then q3 = phi - q1 - q2.",
    "interior-angle": "Your q2 is the triangle's interior angle, 180° less the joint's. With "
    "(r² - l1² - l2²) on top, acos gives q2 itself.",
    "denominator": "The law of cosines divides by all of (2 l1 l2), in brackets.",
    "numerator": "The law of cosines has x² + y² - l1² - l2² on top. Check each square and sign.",
    "elbow-angle": "The cosine c is right, but not the step from it to q2. Use acos(c), or "
    "atan2(s, c) in that order, with s = ±sqrt(1 - c²).",
    "atan": "atan(y/x) cannot tell opposite quadrants apart, and fails at x = 0. Use atan2(y, x).",
    "atan-swapped": "x and y are swapped in the arctangent: the direction is atan2(y, x).",
    "direction": "acos or asin alone cannot give the target's direction in every quadrant. Use "
    "atan2(y, x).",
    "atan:psi": "The direction to the target is right. ψ, the angle from there to link 1, can pass "
    "90°, and atan cannot give that. Use ψ = atan2(l2 sin q2, l1 + l2 cos q2).",
    "psi:asin": "The direction to the target is right. ψ, the angle from there to link 1, can pass "
    "90°, and asin cannot give that. Use ψ = atan2(l2 sin q2, l1 + l2 cos q2).",
    "psi": "ψ, the angle between link 1 and the line to the target, is wrong or left out: "
    "q1 = atan2(y, x) - atan2(l2 sin q2, l1 + l2 cos q2).",
    "mixed-branches": "q1 and q2 are from different branches: q2 > 0 goes with q1 = β - ψ.",
    "q1": "Look at q1. It is atan2(y, x) - atan2(l2 sin q2, l1 + l2 cos q2), for each q2.",
    "q2": "Look at q2. Its cosine is (x² + y² - l1² - l2²) / (2 l1 l2), and it has either sign.",
    "q3": "Look at q3. It makes up the heading: q3 = phi - q1 - q2, for each branch.",
    "modulo": "q % 2*pi means (q % 2) * pi. Write q % (2*pi), or leave it out.",
    "angle-order": "The angles are in the wrong order: q1 comes first.",
    "one-branch": "That is one branch only. q2 can have either sign, each with its own q1.",
    "one-branch:dropped": "It finds both branches elsewhere, so one is thrown away here. The "
    "joints have no limits, and any equivalent angles are accepted.",
    "no-reach-check": "Check the reach first: unless |l1 - l2| <= r <= l1 + l2, return an empty "
    "list.",
    "not-empty": "Your check of the reach is right. Where it fails, return an empty list, and "
    "not an error or some other value.",
    "refuses-reachable": "That target can be reached. Check your test of the reach, and the law "
    "of cosines that comes before acos or sqrt: c = (x² + y² - l1² - l2²) / (2 l1 l2).",
    "refuses-reachable:test": "That target can be reached, so a test is too strict. It needs "
    "only |l1 - l2| <= r <= l1 + l2, and the joints have no limits.",
    "boundary": "A target on the boundary can be reached, by a straight or a folded arm. Let "
    "|c| = 1 through, and do not divide by sin q2.",
}
