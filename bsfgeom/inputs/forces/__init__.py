"""From an analysis program's table of forces to the design load at each beam end.

In the order of the work:

- `reading` makes an `Analysis` of a file. It uses `tables` for the forces, and `saf` and `csi` for the other sheets.
- `combinations` chooses what to design for.
- `supports` gives the forces at a beam's two ends, and `pins` what those ends take as pins.
- `reactions` gives each end its load or a reason, and `left_out` weighs the cases that were not chosen against them.
- `diagrams` gives the shear along each beam, and `between_stations` what the stations leave open.
- `listing` makes the table that `loads` writes.
"""
