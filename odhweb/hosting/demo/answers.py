"""The demonstration's answers to findings. They say what the case holds, and claim no review."""

ANSWERS: dict[str, dict[str, str]] = {}

UNANSWERED = "The case keeps the published figures and does not settle this. A real assessment must."


def answer_to(case: str, code: str) -> str:
    return f"Demonstration answer. {ANSWERS.get(case, {}).get(code, UNANSWERED)}"
