"""The method, stated plainly and solved slowly: one event, one branch and one volume at a time.

    φ = Σ events  rate × Σ branches  probability × F(lowest oxygen in that branch)  +  external φ

It shares the checked inputs and the leak flows with the fast solver, and nothing else. Read it in this order:

    events      how often each event comes, and what it releases
    branches    which safeguards work, and how likely that is
    volumes     where the gas may mix: the area, a zone, a layer, a stretch or a space
    oxygen      the air in one volume, in one branch
    fatality    F, and the class
    risk        the sum above, at each place and in each space
    result      both sides of each mode, and its outages, as odh-result/1

Volumes are in ft³, flows in cfm and times in minutes. Rates and φ are per hour.
"""

from assessments.calculation.reference.result import calculate_plainly

__all__ = ["calculate_plainly"]
