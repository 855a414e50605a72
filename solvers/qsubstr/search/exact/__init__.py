"""A search's exact failure probability and mean cost, summed over all its measurement outcomes.

A *path* is one sequence of outcomes that a run's measurements can have.

    sums.py           adds up the failure probability and the mean cost over all paths
    paths.py          lists the paths through one step of a search, with their probabilities
    distributions.py  gives each circuit's outcome probabilities and cost, within a work budget
    forecast.py       predicts the work of a sum, so that one too large is refused at once
    prices.py         estimates the seconds that each small part of a sum takes
"""
