"""How large an input may be. Each limit is far above real use, and a refusal names it."""

MIB = 1024 * 1024

CODE_CHARACTERS = 256
SETTINGS_FILE_BYTES = 1 * MIB
LOGO_BYTES = 10 * MIB
LOGO_PIXELS = 50_000_000
AXIS_RAILS = 12
AXIS_BLOCKS_PER_RAIL = 50
AXIS_LOADS = 200  # masses, forces or load steps, each
