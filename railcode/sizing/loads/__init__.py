"""The mechanics: work out the load on each block from an axis's layout, loads and motion.

A rigid table stands on equally stiff blocks (`layout.py`). Its cycle is cut into phases of constant
acceleration (`motion.py`). In each phase, all loads are summed into one force and moment, called a
wrench (`table_loads.py`), which the blocks share (`statics.py`). `block_loads.py` reduces a block's
shares to a mean and a peak load. Read `statics.py` first.
"""
