"""Calculate how far points on a rigid table move as the blocks deflect under load."""

import math
from collections.abc import Iterator, Sequence

from railcode.messages import msg
from railcode.sizing.axis.directions import Vector
from railcode.sizing.formulas import NO_LOAD_N
from railcode.sizing.loads.layout import BlockLayout
from railcode.sizing.loads.statics import Wrench, calculate_block_share
from railcode.sizing.loads.table_loads import CycleLoads, LoadedTable, LoadState
from railcode.sizing.models import Phase, PointDeflection
from railcode.sizing.trace import Trace


def calculate_displacement_um(
    wrench: Wrench,
    arm: Vector,
    layout: BlockLayout,
    drive: tuple[float, float],
    stiffness: float,
    trace: Trace | None = None,
) -> Vector:
    """Calculate the displacement of a point along x, y and z, in µm.

        θx = Mx / (k·Σy²)        θy = My / (k·Σx²)        θz = Mz / (k·Σx²)

        ux = θy·(z − zd) − θz·(y − yd)
        uy = Fy / (n·k) + θz·x − θx·z
        uz = Fz / (n·k) + θx·y − θy·x

    The stiffness k of each of the n blocks is in N/µm, so θ is in µm/mm. The point (x, y, z) and
    the drive (yd, zd) are in mm from the centre of the blocks. Holds for a rigid table, bed and
    drive, on linear springs that take every moment as forces. Source: statics.

    4000 N on four blocks of 500 N/µm:

    >>> layout = BlockLayout(rails=2, rail_spacing=200, positions=(-150, 150))
    >>> calculate_displacement_um(Wrench(0, 0, -4000, 0, 0, 0), (0, 0, 100), layout, (0, 0), 500)
    (0.0, 0.0, -2.0)
    """
    (x, y, z), springs = arm, len(layout.places) * stiffness
    roll = wrench.mx / (stiffness * layout.sum_yy) if layout.sum_yy else 0.0
    pitch = wrench.my / (stiffness * layout.sum_xx) if layout.sum_xx else 0.0
    yaw = wrench.mz / (stiffness * layout.sum_xx) if layout.sum_xx else 0.0
    ux = pitch * (z - drive[1]) - yaw * (y - drive[0]) + 0.0  # adding 0.0 turns -0.0 into 0.0
    uy = wrench.fy / springs + yaw * x - roll * z + 0.0
    uz = wrench.fz / springs + roll * y - pitch * x + 0.0
    if trace:
        turns = {"roll": roll, "pitch": pitch, "yaw": yaw}
        trace.add(
            "deflection", math.hypot(ux, uy, uz), (), k=stiffness, ux=ux, uy=uy, uz=uz, **turns
        )
    return ux, uy, uz


def is_deflection_determined(table: LoadedTable, cycle_loads: CycleLoads) -> bool:
    """Tell whether the blocks' radial stiffness is enough to calculate a deflection.

    It is not if a block carries a moment, since that stiffness does not say how far the block tips.
    """
    loads = (
        calculate_block_share(table.layout, wrench, 0) for wrench in cycle_loads.travel_by_wrench
    )
    return all(max(map(abs, (m.roll_nm, m.pitch_nm, m.yaw_nm))) <= NO_LOAD_N for m in loads)


def calculate_deflections(
    table: LoadedTable, cycle_loads: CycleLoads, phases: Sequence[Phase], trace: Trace
) -> Iterator[PointDeflection]:
    """Yield the largest deflection in the cycle for each of the axis's named points."""
    axis, frame = table.axis, table.frame
    stiffness = axis.block_stiffness_n_um
    if stiffness is None:
        return
    is_known = is_deflection_determined(table, cycle_loads)

    def displace(place: Vector, state: LoadState, marked_trace: Trace | None = None) -> Vector:
        x, y, z = frame.lever_arm(place)
        arm = (x + state.shift, y, z)  # under a moving rail, the point travels with the loads
        return calculate_displacement_um(
            state.acting, arm, table.layout, frame.drive, stiffness, marked_trace
        )

    states = [state for phase in cycle_loads.by_phase for state in phase]
    for number, point in enumerate(axis.point, start=1):
        vector = phase = None
        if is_known:
            lengths = [math.hypot(*displace(point.at_mm, state)) for state in states]
            worst = states[lengths.index(max(lengths))]
            vector = displace(
                point.at_mm, worst, trace._replace(point=number, phase=worst.phase + 1)
            )
            phase = phases[worst.phase].name
        yield PointDeflection(
            name=point.name or msg("point {number}", number=number),
            at_mm=point.at_mm,
            deflection_um=math.hypot(*vector) if vector else None,
            displacement_um=vector,
            phase=phase,
        )
