"""Sum the loads on a rigid table, and share them among its equally stiff blocks.

The drive takes all force along x. The blocks share the rest in proportion to their distance from
their centre. A moment that the layout cannot take as forces is shared out as a moment. SBC's eight
load conditions are all cases of this model.
"""

from collections.abc import Iterable
from typing import NamedTuple

from railcode.sizing.axis import Axis
from railcode.sizing.axis.directions import Vector
from railcode.sizing.axis.tables import Force, Load, Mass
from railcode.sizing.loads.layout import BlockLayout
from railcode.sizing.trace import Trace


class Wrench(NamedTuple):
    """The total force (N) and moment (N·mm) on the table, including those of the drive."""

    thrust: float  # what the drive must push with, along +x
    fy: float
    fz: float
    mx: float
    my: float
    mz: float

    def shifted(self, dx: float, trace: Trace | None = None) -> "Wrench":
        """Return the wrench of the same loads after they move `dx` mm along x over the blocks.

            My' = My − dx·Fz        Mz' = Mz + dx·Fy

        Holds for any shift of a rigid table. Source: statics; SBC 3-1, condition 5, is a case.

        >>> Wrench(thrust=0, fy=0, fz=-1000, mx=0, my=0, mz=0).shifted(100).my
        100000
        """
        thrust, fy, fz, mx, my, mz = self
        moved = Wrench(thrust, fy, fz, mx, my - dx * fz, mz + dx * fy)
        if trace:
            trace.add("shifted-loads", dx, My=moved.my, Mz=moved.mz)
        return moved


class LoadComponents(NamedTuple):
    """The forces and moments on one block at one instant.

    Radial load is positive toward the rail, and lateral load along +y.
    """

    radial_n: float
    lateral_n: float
    roll_nm: float
    pitch_nm: float
    yaw_nm: float


class Frame(NamedTuple):
    """The centre of the blocks, the drive line and gravity, in the axis's coordinates."""

    centre: Vector  # of the blocks, at the height of the ball rows
    drive: tuple[float, float]  # y and z, from that centre
    gravity: Vector  # m/s²

    def lever_arm(self, place: Vector) -> Vector:
        """Return the lever arm of a position: the vector to it from the centre of the blocks."""
        return place[0] - self.centre[0], place[1], place[2] - self.centre[2]


def build_frame(axis: Axis, layout: BlockLayout, datum_mm: float, gravity: float) -> Frame:
    """Locate the centre of the blocks, the drive line and gravity for an axis.

    z = 0 is `datum_mm` above the ball rows. A drive with no given position is level with the ball
    rows.
    """
    drive = (axis.drive_at_mm[0], axis.drive_at_mm[1] + datum_mm) if axis.drive_at_mm else (0, 0)
    x, y, z = axis.down
    return Frame((layout.centre_x, 0, -datum_mm), drive, (gravity * x, gravity * y, gravity * z))


def calculate_block_share(
    layout: BlockLayout, wrench: Wrench, index: int, trace: Trace | None = None
) -> LoadComponents:
    """Calculate the share of the table's wrench that the block at `index` carries.

        P  = −Fz/n − Mx·y/Σy² + My·x/Σx²        radial
        PT =  Fy/n + Mz·x/Σx²                   lateral

    Forces are in N, the wrench's moments in N·mm, and the places x and y of the n blocks in mm
    from their centre. With one rail Σy² is 0, and each block takes Mx/n as a moment, in N·m; so too
    My and Mz with one block per rail. Holds for a rigid table on equally stiff blocks with no
    clearance. Source: statics, of which SBC 3-1 prints eight cases.

    Its condition 1, with 1000 N at x = 60 and y = 40: 250 ± 1000 × 60/600 ± 1000 × 40/400.

    >>> layout = BlockLayout(rails=2, rail_spacing=200, positions=(-150, 150))
    >>> wrench = Wrench(thrust=0, fy=0, fz=-1000, mx=-40_000, my=60_000, mz=0)
    >>> [round(calculate_block_share(layout, wrench, index).radial_n) for index in range(4)]
    [50, 250, 250, 450]
    """
    (x, y), n = layout.places[index], len(layout.places)
    x, sum_xx, sum_yy = x - layout.centre_x, layout.sum_xx, layout.sum_yy
    along = x / sum_xx if sum_xx else 0
    across = y / sum_yy if sum_yy else 0
    _, fy, fz, mx, my, mz = wrench
    radial, lateral = -fz / n - mx * across + my * along, fy / n + mz * along
    if trace:
        trace.add("radial-load", radial, Fz=fz, n=n, Mx=mx, y=y, Syy=sum_yy, My=my, x=x, Sxx=sum_xx)
        trace.add("lateral-load", lateral, Fy=fy, n=n, Mz=mz, x=x, Sxx=sum_xx)
    roll = 0 if sum_yy else mx / n / 1000
    pitch, yaw = (0, 0) if sum_xx else (my / n / 1000, mz / n / 1000)
    return LoadComponents(radial, lateral, roll, pitch, yaw)


def sum_wrench(loads: Iterable[Load], acceleration: float, frame: Frame) -> Wrench:
    """Sum the weights, inertia, forces, moments and thrust about the centre of the blocks.

        F = Σ Fi        M = Σ ri × Fi + Σ Mi        with Fi = m·(g − a) for a mass

    Masses are in kg, g and a in m/s², and places r in mm, which gives N and N·mm. The thrust
    cancels F along x, on the drive's line. Holds for point masses on a rigid table, and leaves out
    friction. Source: statics; SBC 3-1, condition 8, is the case with inertia.

    100 kg at 90 mm above the drive, speeding up at 5 m/s²:

    >>> frame = Frame(centre=(0, 0, 0), drive=(0, 0), gravity=(0, 0, -9.8))
    >>> wrench = sum_wrench([Mass(kg=100, at_mm=(0, 0, 90))], 5, frame)
    >>> round(wrench.thrust), round(wrench.fz), round(wrench.my)
    (500, -980, -45000)
    """
    gx, gy, gz = frame.gravity
    thrust = total_y = total_z = mx = my = mz = 0.0
    for load in loads:
        if isinstance(load, Mass):
            fx, fy, fz = load.kg * (gx - acceleration), load.kg * gy, load.kg * gz
        elif isinstance(load, Force):
            fx, fy, fz = load.n
        else:
            mx, my, mz = mx + 1000 * load.nm[0], my + 1000 * load.nm[1], mz + 1000 * load.nm[2]
            continue
        x, y, z = frame.lever_arm(load.at_mm)
        thrust, total_y, total_z = thrust - fx, total_y + fy, total_z + fz
        mx, my, mz = mx + (y * fz - z * fy), my + (z * fx - x * fz), mz + (x * fy - y * fx)
    drive_y, drive_z = frame.drive
    return Wrench(thrust, total_y, total_z, mx, my + drive_z * thrust, mz - drive_y * thrust)
