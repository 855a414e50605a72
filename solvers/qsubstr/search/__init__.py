"""The searches: the classical code that finds the longest match by choosing circuits to run.

A search tests one length after another, and reads each circuit's measurement to choose the next.

    definition.py      the base class `Search`, and the interface through which it runs circuits
    climb.py           the search `climb`, which keeps asking for a longer match than its best
    binary_search.py   the searches `bisect` and `paper`, which halve the range of lengths
    bracket.py         the lengths that such a binary search has yet to decide
    by_name.py         finds the search that the setting `search` names
    schedule.py        chooses how many Grover iterations to try
    readout.py         finds the length and position of the match at a measured index
    running.py         runs a search, and adds up its resources
    backend.py         the base class of the objects that run a search's circuits
    network_search.py  the search of the solver `network`, whose circuits are classical
    exact/             computes a search's exact failure probability and mean cost
"""
