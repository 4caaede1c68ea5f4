"""All that a referee must read: the market, the meaning of each step, and every statement."""
