"""How large a table may be. The limit on a file's size is in `files`."""

MAX_ROWS = 10_000_000
MAX_POINTS = 20_000_000  # rows times the curves that are read side by side
MAX_COLUMNS = 2_000
MAX_LINE_LENGTH = 100_000
MAX_CURVES = 200  # opened together
MAX_BLOCKS = 10_000  # stacked or named in a file, of which one can be chosen
MAX_CONVERTED_LENGTH = 2**24  # characters of JSON, code, markup or JCAMP-DX, or of a turned table
MAX_UNPACKED_BYTES = 256 * 2**20  # a workbook; a full sheet of four columns takes about 200 MB
MAX_WORKBOOK_MEMORY = 2 * 2**30
