"""How much the calculation takes on. Past a limit an assessment is refused before any heavy work."""

from odhweb.reading.problems import Refused

MAX_BRANCHES_PER_EVENT = 4_096
# Over all modes: the trees that are built, and the branches of every event.
MAX_TREE_BRANCHES = 25_000
MAX_OUTCOMES = 2_000_000
MAX_LISTED_BRANCHES = 200_000
MAX_PLANNED_ENDS = 200
# Leaks that each need their own fluid calculation, of up to a millisecond.
MAX_FLUID_CALCULATIONS = 4_000
# A pipe is solved in up to 50 ms, and a vessel that empties in many steps.
FLUID_CALCULATIONS_IN_A_PIPE = 20
OUTCOMES_IN_A_BLOWDOWN = 20
# Every way of every event counts here, with each step of its spill. A way costs a few steps by itself.
MAX_STEPS = 100_000_000
STEPS_IN_A_WAY = 5
STEPS_IN_A_BLOWDOWN = 200
STEPS_IN_A_BACKGROUND = 20_000
# Over all modes: the ways that can do harm and are drawn one by one.
MAX_SAMPLED_WAYS = 100_000
# Each outage weighs its mode again.
MAX_OUTAGE_OUTCOMES = 10_000_000
MAX_OUTAGES = 2_000

# In the units of the inputs. No product of numbers in this range overflows.
SMALLEST, LARGEST = 1e-15, 1e15

OUT_OF_RANGE = "This is too large or too small to be real. Check the number and its unit."


def check_size(*values: float | None) -> None:
    if any(value and not SMALLEST <= value <= LARGEST for value in values):
        raise Refused(OUT_OF_RANGE)
