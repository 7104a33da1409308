"""Prints the made-up logger file of docs/examples.md: a day in a freezer."""

import math
from datetime import datetime, timedelta

START = datetime(2024, 3, 14)
DOOR_OPENINGS = (2700, 4500, 6600)
PROBE_UNPLUGGED = range(5000, 5012)

print("Freezer logger (simulated)\nInterval;10 s\n\nNo.;Time;Temperature (°C);Battery (V)")
temperature, cooling = -18.0, False
for row in range(8640):
    cooling = temperature > (-20 if cooling else -17)
    temperature += ((-27 if cooling else -5) - temperature) / (400 if cooling else 1600)
    temperature += 0.8 * any(0 <= row - opening < 8 for opening in DOOR_OPENINGS)
    reading = -999 if row in PROBE_UNPLUGGED else temperature + 0.04 * math.sin(row**2)
    numbers = f"{reading:.2f};{3.6 - row / 200_000:.2f}".replace(".", ",")
    print(f"{row + 1};{START + timedelta(seconds=10 * row):%d.%m.%Y %H:%M:%S};{numbers}")
