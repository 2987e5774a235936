"""Every change to an alarm, a monitor or a condition, and the questions asked of them."""
