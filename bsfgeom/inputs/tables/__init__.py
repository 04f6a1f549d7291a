"""Read the connections and the reactions out of tables, as people keep them.

Start at `reading`, which calls the steps in order: `grids` gives the cells, `finding` the tables among them, `columns`
the meaning of each column, and `body` an entry for each row. `beam_ends` and `governing` make one entry of each end.
"""
