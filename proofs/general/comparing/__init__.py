"""Shows in the kernel that one bound is at least another, for all 1 <= s <= l.

`normal` writes their difference as a polynomial, so that equal parts cancel exactly. `estimates`
puts a line in ln(1/r) under what is left, and `covering` splits the range of r until the lines are
not negative. None of this is trusted: it only chooses the instances that the solver is given.
"""
