"""The demonstration's answers to findings. They say what the case holds, and claim no review."""

ANSWERS = {
    "d0-assembly-hall": {
        "class-0-low-oxygen": "The published table takes these leaks as endless, so they reach 0 %. "
        "Its class rests on their rarity alone.",
        "below-18-with-controls": "The published analysis accepts these events and counts them in φ, where "
        "they make up the 6.37 × 10⁻⁹ /h that it reports with the fan running.",
        "infallible-safeguard": "The published 1 × 10⁻⁵ is a motor's failure, and power is counted nowhere. "
        "With FESHM 5064's 3 × 10⁻⁴ in its place φ is 1.007 × 10⁻⁷ /h, just class 1.",
    },
    "d0-clean-room": {
        "mode-lacks-source": "The modes are the published note's separate arguments: an endless supply, and "
        "one dewar of either gas. The endless supply has its own mode, which is class 2.",
        "planned-background": "The purge is the work for which the room was assessed. The case does not "
        "combine it with a dewar's failure, so oxygen in that event would end lower than is shown.",
        "infallible-safeguard": "The published analysis counts only a power failure, as two outages of an "
        "hour each year. The fan's own failure is counted nowhere.",
        "stratification": "The case mixes the argon through the room, as the published tables do. A layer "
        "at the floor is not assessed.",
    },
    "rhic-1004b": {
        "mode-lacks-source": "The published analysis treats the cold M line and the warm scrub apart. The "
        "line is not cold while it is scrubbed.",
        "class-0-low-oxygen": "Oxygen falls that far only when the detection fails and no fan starts. The "
        "class rests on that failure's probability, which is inferred from the published results.",
        "below-18-with-controls": "The published results are the same: 17.97 % with one fan, and 15.0 % in "
        "the scrub. Both are counted in φ.",
        "infallible-safeguard": "The detection's 1.22 × 10⁻⁶ stands for the whole system, fans and power "
        "included. The published talk does not give its parts.",
        "sea-level-assumed": "The case gives no pressure. The building is on Long Island, near sea level.",
        "stratification": "The case mixes the helium through the building. Neither the cold cloud at the "
        "leak nor a layer under the roof is assessed.",
    },
    "t962-pab": {
        "class-0-low-oxygen": "The cryostat is taken as endless, so its leaks reach 0 % when the fan has "
        "failed. The class rests on the rarity of both at once.",
        "below-18-with-controls": "The published note counts these events in φ, and the case keeps its "
        "2,156 scf for the dewar. But 160 L of liquid argon is 4,763 scf: with that, the bottom two feet "
        "fall to 10.8 % and the area is class 1. A reviewer should return this for that reason.",
        "class-rests-on-assumption": "It is the published note's chance that the second vessel fails within "
        "the same hour as the first. It holds only if no one cause can break both.",
        "infallible-safeguard": "The case has only the published 7 × 10⁻⁴ for the loss of the fan, and no "
        "figure for power apart from it.",
    },
    "nmr-room": {
        "assumed-figure": "The room is invented, so it has no maker's figures. The catalogue's stand.",
        "below-18-with-controls": "A vessel that fails empties faster than any fan can clear it. Those "
        "events are counted in φ, and are why the room is class 1.",
        "class-rests-on-assumption": "The fill dewar's relief valve is at its top, so only vapor leaves. The "
        "door has a grille, which gives the natural ventilation.",
    },
    "tunnel": {
        "class-0-low-oxygen": "The valves and welds get that far only with both fans stopped. The header "
        "does so at once, and the class rests on its rarity.",
        "below-18-with-controls": "No fan can clear a rupture of the header in time. It is counted in φ.",
    },
}

# For a finding that a later version adds.
UNANSWERED = "The case keeps the published figures and does not settle this. A real assessment must."


def answer_to(case: str, code: str) -> str:
    return f"Demonstration answer. {ANSWERS[case].get(code, UNANSWERED)}"
