"""The hand methods for piles, frames and decks, against plane finite elements written here."""

import math

import numpy as np
import pytest
from pytest import approx

from pierfe import hand

EI = 2.0e5


def bending(ei, length):
    a, b = 6 * length, 2 * length**2
    return ei / length**3 * np.array([[12, a, -12, a], [a, 2 * b, -a, b], [-12, -a, 12, -a], [a, b, -a, 2 * b]])


def beam_on_springs(nodes, ei, modulus, loaded, upright=False):
    """Deflections and moments under a unit load. ``ei`` and ``modulus`` are functions of the position."""
    matrix, members = np.zeros((2 * len(nodes),) * 2), []
    for n, (length, middle) in enumerate(zip(np.diff(nodes), (nodes[1:] + nodes[:-1]) / 2, strict=True)):
        a, b = length, length**2
        bed = np.array([[156, 22 * a, 54, -13 * a], [22 * a, 4 * b, 13 * a, -3 * b], [54, 13 * a, 156, -22 * a]])
        bed = np.vstack([bed, [-13 * a, -3 * b, -22 * a, 4 * b]]) * modulus(middle) * length / 420
        members.append(bending(ei(middle), length) + bed)
        matrix[2 * n : 2 * n + 4, 2 * n : 2 * n + 4] += members[-1]
    matrix[1, 1] += 1e15 * upright
    moved = np.linalg.solve(matrix, np.eye(len(matrix))[2 * loaded])
    return moved[::2], np.array([(member @ moved[2 * n : 2 * n + 4])[1] for n, member in enumerate(members)])


def frame(points, members, fixed, loads, springs=()):
    """Displacements and members' end forces. ``members`` are (start, end, EI, EA); freedoms are 3·node + (0, 1, 2)."""
    matrix, parts = np.zeros((3 * len(points),) * 2), []
    for start, end, ei, ea in members:
        length = math.dist(points[start], points[end])
        cos, sin = np.subtract(points[end], points[start]) / length
        own = np.zeros((6, 6))
        own[np.ix_([1, 2, 4, 5], [1, 2, 4, 5])] = bending(ei, length)
        own[np.ix_([0, 3], [0, 3])] = ea / length * np.array([[1, -1], [-1, 1]])
        turn = np.kron(np.eye(2), [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
        at = [*range(3 * start, 3 * start + 3), *range(3 * end, 3 * end + 3)]
        matrix[np.ix_(at, at)] += turn.T @ own @ turn
        parts.append((own @ turn, at))
    for freedom, stiffness in springs:
        matrix[freedom, freedom] += stiffness
    free, force, moved = np.setdiff1d(range(len(matrix)), fixed), np.zeros(len(matrix)), np.zeros(len(matrix))
    force[list(loads)] = list(loads.values())
    moved[free] = np.linalg.solve(matrix[np.ix_(free, free)], force[free])
    return moved, np.array([own @ moved[at] for own, at in parts])


@pytest.mark.parametrize("head", ["fixed", "free"])
@pytest.mark.parametrize(("free_length", "embedment"), [(0, 40), (8, 40), (8, 6)])
def test_changs_pile(head, free_length, embedment):
    beta, steps = 0.3, [(2, 5, EI / 2)] if free_length else []
    depths = np.arange(-free_length, embedment + 0.1, 0.25)
    moved, moments = beam_on_springs(
        depths, lambda x: EI / 2 if -5 < x < -2 else EI, lambda x: 4 * EI * beta**4 * (x > 0), 0, head == "fixed"
    )
    pile = hand.chang_pile(
        1, EI, beta, free_length, head, steps=steps, embedment=embedment if embedment < 40 else np.inf
    )
    assert [pile.deflection(x) for x in depths[:30]] == approx(moved[:30], abs=1e-4 * moved[0])
    assert pile.max_moment == approx(np.abs(moments).max(), rel=2e-3)
    if embedment == 40:
        assert hand.beta_from_load_test(1, moved[0], EI, free_length, head, steps=steps) == approx(beta, rel=1e-4)


@pytest.mark.parametrize("free_length", [0, 1, 12])
def test_fixed_points(free_length):
    beta = 0.3
    pile = hand.chang_pile(100, EI, beta, free_length)
    first_zero = hand.fixed_depth_first_zero(beta, free_length)
    assert pile.deflection(first_zero) == approx(0, abs=1e-12)
    assert all(pile.deflection(first_zero * share) > 0 for share in np.linspace(0, 0.99, 20))
    column = hand.Column(EI, free_length + hand.fixed_depth_by_beta(beta))
    assert hand.sway_frame(100, [column]).head_moments[0] == approx(pile.head_moment)
    assert hand.allowable_head_load(pile.head_moment, beta, free_length) == approx(100)


@pytest.mark.parametrize("head", ["fixed", "free"])
def test_modulus_that_grows_with_depth(head):
    moved, _ = beam_on_springs(np.arange(-4, 20.01, 0.1), lambda x: EI, lambda x: 5e3 * max(x, 0), 0, head == "fixed")
    assert hand.matlock_reese_deflection(1, EI, 5e3, 4, head, embedment=20) == approx(moved[0], rel=1e-3)


@pytest.mark.parametrize("at", [0, 7, 15, 30])
def test_deck_on_elastic_foundation(at):
    places = np.arange(0, 30.1, 0.5)
    moved, moments = beam_on_springs(places, lambda x: 1e6, lambda x: 400, 2 * at)
    beam = hand.foundation_beam(1, 1e6, 400, 30, at)
    assert [beam.deflection(x) for x in places] == approx(moved, abs=1e-6 * moved.max())
    assert np.abs([beam.moment(x) for x in places[:-1]]) == approx(np.abs(moments), abs=1e-5)


@pytest.mark.parametrize("head", ["fixed", "free"])
def test_wall_under_pressure_in_a_frame(head):
    count, wall = 200, hand.Column(3 * EI, 8, head, (10, 40))
    heights = np.linspace(0, 8, count + 1)
    shares = np.interp(heights, [0, 8], [40, 10]) * 8 / count * np.where((heights > 0) & (heights < 8), 1, 0.5)
    loads = {3 * n: share for n, share in enumerate(shares)}
    loads[3 * count] += 50
    fixed = [0, 1, 2, *([3 * count + 2] if head == "fixed" else [])]
    members = [(n, n + 1, 3 * EI, 1e9) for n in range(count)]
    moved, ends = frame([(0, z) for z in heights], members, fixed, loads, [(3 * count, 12 * EI / 10**3)])
    found = hand.sway_frame(50, [wall, hand.Column(EI, 10)])
    assert (found.sway, found.foot_moments[0]) == approx((moved[3 * count], ends[0, 2]), rel=1e-3)
    assert found.head_moments[0] == approx(ends[-1, 5], rel=1e-3, abs=1e-3)


def test_two_span_frame():
    points = [(x, z) for z in (0, 16) for x in (0, 5, 10)]
    members = [*((n, n + 3, EI, 1e13) for n in range(3)), *((n, n + 1, 2 * EI * 5 / 16, 1e13) for n in (3, 4))]
    _, ends = frame(points, members, range(9), {9: 1.0})
    assert hand.two_span_frame_moment(1, 16, 2) == approx(np.abs(ends[:, [2, 5]]).max(), rel=1e-4)


def test_half_portal():
    count = 100
    points = [(0, -10), *((x, 0) for x in np.linspace(0, 6, count + 1))]
    members = [(0, 1, EI, 1e13), *((n, n + 1, 3 * EI * 6 / 10, 1e13) for n in range(1, count + 1))]
    loads = {3 * n + 4: -6 / count for n in range(1, count)}
    _, ends = frame(points, members, [0, 1, 2, 3 * count + 3, 3 * count + 4], loads)
    assert hand.half_portal_moment(1, 6, 3) == approx(abs(ends[0, 5]), rel=1e-3)


def test_member_with_a_hinge_is_two_cantilevers():
    u, v, load, (first, second), chord = 2.0, 5.0, 30.0, (1e-3, -4e-4), 2e-4
    gap = first * u + load * u**4 / (8 * EI) - (chord * (u + v) - second * v + load * v**4 / (8 * EI))
    shear = gap / ((u**3 + v**3) / (3 * EI))
    found = hand.hinged_member_moments(
        EI, u + v, u, rotations=(first, second), chord_rotation=chord, load_per_length=load
    )
    assert found == approx((shear * u - load * u**2 / 2, shear * v + load * v**2 / 2))


@pytest.mark.parametrize("ends", ["pinned", "fixed"])
def test_polygon_arch(ends):
    points = [(x, 24 * (1 - (x / 120 - 1) ** 2)) for x in np.linspace(0, 240, 9)]
    loads, fixed = np.linspace(5, 20, 7), [0, 1, 24, 25, *([2, 26] if ends == "fixed" else [])]
    members, inner = [(n, n + 1, 2e7, 4e6) for n in range(8)], range(4, 24, 3)
    moved, _ = frame(points, members, fixed, dict(zip(inner, -loads, strict=True)), [(n, 5.0) for n in inner])
    assert hand.polygon_arch(points, loads, 2e7, 4e6, ends, 5.0).deflections == approx(-moved[1::3])
    stiff = hand.polygon_arch(points, [30.0] * 7, 1.0, 1e9)
    assert stiff.thrust == approx(hand.arch_thrust(1.0, 240, 24), rel=1e-6)


def test_raked_truss():
    rakes, springs = np.radians([-10, 5, 20]), np.array([1e5, 2e5, 3e5])
    points = [(0, 0), *((math.sin(rake), -math.cos(rake)) for rake in rakes)]
    moved, ends = frame(points, [(0, n + 1, 1e-9, k) for n, k in enumerate(springs)], range(3, 12), {0: 80, 1: -500})
    truss = hand.raked_truss([rakes], [500], 80, [springs])
    assert (truss.sway, *truss.settlements, *truss.forces[0]) == approx((moved[0], -moved[1], *ends[:, 0]))


def test_pile_group_is_in_equilibrium_and_settles_as_a_plane():
    piles = np.random.default_rng(2).uniform(1, 20, (7, 3))
    forces, plane = np.array(hand.pile_group_forces(piles, [(4, 9, 100)])), np.column_stack([np.ones(7), piles[:, :2]])
    assert forces @ plane == approx([100, 400, 900])
    assert np.linalg.lstsq(plane, forces / piles[:, 2])[1] == approx(0)
    assert hand.pile_group_forces(piles, [(4, 9, 100)], (False, False)) == approx(100 * piles[:, 2] / piles[:, 2].sum())


def test_three_piles_that_settle():
    springs, members = (2e4, 5e4, 3e4), [(0, 1, EI, 1e9), (1, 2, EI, 1e9)]
    holds = list(zip((1, 4, 7), springs, strict=True))
    moved, _ = frame([(0, 0), (3, 0), (6, 0)], members, [0], {1: 10, 4: 60, 7: 20}, holds)
    assert hand.redistribute_axial((10, 60, 20), 48 * EI / 6**3, springs) == approx(moved[1::3] * springs)
    piles = [(4e5, length, 6.0) for length in (12, 9, 6)]
    forces = hand.redistribute_axial((10, 60, 20), 4e4, piles=piles)
    secants = [hand.axial_stiffness(force, *pile) for force, pile in zip(forces, piles, strict=True)]
    assert hand.redistribute_axial((10, 60, 20), 4e4, secants) == approx(forces)


def test_keyed_blocks_against_one_stiffness_matrix():
    random = np.random.default_rng(1)
    blocks = [
        [hand.PlanSpring(*random.uniform(1, 9, 4) + np.array([10 * n, 0, 0, 0])) for _ in range(5)] for n in range(3)
    ]
    keys = [hand.ShearKey(0, 1, 10, 4), hand.ShearKey(1, 2, 20, 6), hand.ShearKey(1, 2, 20, 2, "x")]

    def motion(block, x, y):
        rows = np.zeros((2, 9))
        rows[:, 3 * block : 3 * block + 3] = [[1, 0, -y], [0, 1, x]]
        return rows

    matrix = sum(
        motion(n, s.x, s.y).T @ np.diag([s.kx, s.ky]) @ motion(n, s.x, s.y) for n in range(3) for s in blocks[n]
    )
    slips = np.array([(motion(k.second, k.x, k.y) - motion(k.first, k.x, k.y))["xy".index(k.direction)] for k in keys])
    force = np.append(motion(1, 13, 0).T @ [3, 10] + 7 * np.eye(9)[5], np.zeros(3))
    solved = np.linalg.solve(np.block([[matrix, -slips.T], [slips, np.zeros((3, 3))]]), force)
    found = hand.share_between_blocks(blocks, [[], [hand.PlanLoad(13, 0, 3, 10, 7)], []], keys)
    assert found.key_forces == approx(solved[9:])
    assert [(*each.displacement(0, 0), each.rotation) for each in found.blocks] == approx(solved[:9].reshape(3, 3))


def test_collapse_is_the_sum_of_the_columns_curves():
    columns, moments = [hand.Column(EI, 12), hand.Column(EI, 9), hand.Column(2 * EI, 10, "free")], [600, 500, 900]
    stiffnesses, limits = np.array([12 / 12**3, 12 / 9**3, 6 / 10**3]) * EI, np.array([100, 1000 / 9, 90])
    events = hand.sway_collapse(columns, moments)
    assert [event.column for event in events] == np.argsort(limits / stiffnesses).tolist()
    assert [event.load for event in events] == approx([np.minimum(stiffnesses * e.sway, limits).sum() for e in events])
    assert events[-1].load == approx(limits.sum())


def test_plastic_moment_of_a_thin_pipe_under_axial_force():
    angles = (np.arange(20_000) + 0.5) * math.pi / 20_000
    stress, area = np.where(angles < 0.7 * math.pi, 1.0, -1.0), 2 * 0.5 * 0.001 * math.pi / 20_000
    modulus = hand.pipe_plastic_modulus(1.001, 0.001)
    assert hand.plastic_moment(modulus, 1, stress.mean()) == approx(area * stress @ np.cos(angles) / 2, rel=1e-4)


@pytest.mark.parametrize(("head", "hinges"), [("fixed", 2), ("free", 1)])
def test_broms_loads_are_the_least_of_all_mechanisms(head, hinges):
    depth, phi = np.linspace(1.3, 15, 20_000), math.radians(32)
    gradient = 3 * math.tan(math.pi / 4 + phi / 2) ** 2 * 10 * 0.8
    sand = ((hinges * 900 + gradient * depth**3 / 6) / (depth + 5)).min()
    clay = ((hinges * 900 + 9 * 30 * 0.8 * (depth - 1.2) ** 2 / 2) / (depth + 5)).min()
    assert hand.broms_sand(900, 0.8, 10, phi, 5, head).load == approx(sand)
    assert hand.broms_clay(900, 0.8, 30, 5, head).load == approx(clay)


@pytest.mark.parametrize("curve", [hand.SKK400, hand.SKK490])
def test_one_buckling_curve_holds_both_steels(curve):
    for slenderness in range(0, 250, 5):
        relative = slenderness / math.pi * math.sqrt(curve.yield_strength / 2e8)
        strength = hand.buckling_reduction(relative) * curve.yield_strength
        assert strength == approx(hand.column_strength(slenderness, curve), rel=0.03)
        assert not slenderness or strength < hand.euler_load(2e8, slenderness)


@pytest.mark.parametrize(("soil", "power"), [("s", 1), ("c", 0)])
def test_phri_similarity_keeps_the_equation_of_the_pile(soil, power):
    scale = hand.phri_similarity(3.0, soil)
    reaction = scale.length**power * math.sqrt(scale.deflection)
    assert (reaction * scale.length, scale.deflection / scale.length**2) == approx((3.0, scale.moment))
