"""Draws stockroom.pgm, a floor of 12 x 6 m in cells of 5 cm, as ROS's map_saver would save it."""

import math
from pathlib import Path

WIDTH, HEIGHT, RESOLUTION = 240, 120, 0.05
FREE, UNKNOWN, OCCUPIED = 254, 205, 0


def shade(column: int, row: int) -> int:
    x, y = (column + 0.5) * RESOLUTION, (row + 0.5) * RESOLUTION
    if x > 10.1 and y > 4.6:
        return UNKNOWN
    wall = not (0.1 < x < 11.9 and 0.1 < y < 5.9) or (x > 10 and y > 4.5)
    racks = 2 < x < 6 and 0.5 < abs(y - 3) < 1.3
    legs = column in (150, 180, 210) and row in (20, 64)
    along = (x - 8) * math.cos(0.5) + (y - 4.9) * math.sin(0.5)
    across = (y - 4.9) * math.cos(0.5) - (x - 8) * math.sin(0.5)
    pallet = abs(along) < 0.6 and abs(across) < 0.4
    return OCCUPIED if wall or racks or legs or pallet else FREE


def main() -> None:
    pixels = bytes(shade(column, row) for row in reversed(range(HEIGHT)) for column in range(WIDTH))
    Path(__file__).with_name("stockroom.pgm").write_bytes(
        f"P5\n{WIDTH} {HEIGHT}\n255\n".encode() + pixels
    )


if __name__ == "__main__":
    main()
