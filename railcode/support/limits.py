"""The largest inputs that railcode accepts.

Each limit is far above real use, and the error for an input past a limit states that limit.
"""

MIB = 1024 * 1024

# Codes, settings files, axes and CAD files
CODE_CHARACTERS = 256
PADDED_CODE_CHARACTERS = 2_048  # with the spaces that an ERP pads its field with
SETTINGS_FILE_BYTES = 1 * MIB
LOGO_BYTES = 10 * MIB
LOGO_PIXELS = 50_000_000
AXIS_RAILS = 12
AXIS_BLOCKS_PER_RAIL = 50
AXIS_LOADS = 200  # of each kind: masses, forces, moments, points and load steps
AXIS_MOVES = 200
AXIS_PHASES = 1_000
AXIS_BLOCK_PHASES = 50_000  # blocks times phases
AXIS_MOVING_RAIL_PHASES = 250  # each is cut into slices, for every guide that `select` tries
CODES_COMPARED = 20
CAD_BLOCKS = 600
CAD_RAIL_HOLES = 25_000

# Order files
CELL_CHARACTERS = 65_536
LINE_CHARACTERS = 1 * MIB
COLUMNS = 16_384
ROWS = 10_000_000
HTML_TAG_CHARACTERS = 16 * MIB  # a tag may hold an embedded picture
UNPACKED_BYTES = 256 * MIB  # of one order file, with all that is within it
MEMBERS = 1_000  # attachments and archived files, at any depth
CONTAINER_NESTING = 5  # of mails, archives and embedded files within one another
LOADED_WORKBOOK_CELLS = 5_000_000  # a sheet is held as a full grid, so its area is bounded
XML_ELEMENTS = 1_000_000  # outside a standard's order lines, since they are held until the end
PDF_PAGES = 2_000
PDF_PAGE_OBJECTS = 200_000
NESTING = 100  # of XML elements, HTML tables, JSON values and TOML keys

# HTTP requests
CODES_PER_REQUEST = 10_000
CODES_PER_UPLOAD = 100_000
REQUEST_BYTES = 4 * MIB
UPLOAD_BYTES = 20 * MIB
ADDRESSEE_CHARACTERS = 5_000  # a customer or a reference, over HTTP

# Enquiries
ENQUIRY_LINES = 5_000
ENQUIRY_FILE_BYTES = 16 * MIB
PRICE_ROWS = 100_000
LARGEST_QUANTITY = 1_000_000  # on one line
LARGEST_PRICE = 10**12

# Cut lists
CUT_PIECES = 2_000
STOCK_ROWS = 5_000
LONGEST_BAR_MM = 10_000
WIDEST_KERF_MM = 50
LONGEST_SOLVE_S = 3_600
LONGEST_SERVED_SOLVE_S = 30  # over HTTP, where it keeps a worker from other jobs
BAR_HOLES = 1_000  # this and the next bound a plan that a client sends back
CUT_MESSAGE_CHARACTERS = 20_000
