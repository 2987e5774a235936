"""The failure-rate library: editions, rates and operating experience."""
