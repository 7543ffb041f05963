"""From an LMS and back.

`systems` holds all that is special to each LMS, in the terms that `interface` defines. `download`,
`roster` and `export` do the work that is the same for all, and never ask which LMS it is.
"""
