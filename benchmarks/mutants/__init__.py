"""`make mutants`: how many faults that nobody chose does `make regress` name?"""
