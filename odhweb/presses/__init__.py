"""What holds for every form and every POST: it counts once, and what was typed is not lost."""
