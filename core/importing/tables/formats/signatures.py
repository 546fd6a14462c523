"""Formats that are recognised but not read, and what their user can do instead."""

import re

from ....errors import BattenError

OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_UNPACK = "Unpack it first"
_EXPORT = "Export its points as CSV"
_COPY = "Copy its table and paste that, or save the table as CSV"
_DRAWING = "Export the outline as DXF or SVG"
_IMAGE = "Open it in the editor to trace a chart"
_XML = rb"\s*(?:<\?xml[^>]*>\s*)?(?:<[!?][^>]*>\s*){0,9}<"

# By a pattern of the first bytes. The first that matches counts.
_FORMATS = (
    (rb"\x1f\x8b", "compressed with gzip", _UNPACK),
    (rb"BZh\d1AY", "compressed with bzip2", _UNPACK),
    (rb"\xfd7zXZ", "compressed with xz", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard", _UNPACK),
    (rb"7z\xbc\xaf", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb".{257}ustar[\0 ]", "a tar archive", _UNPACK),
    (rb"%PDF-", "a PDF", f"{_COPY}. To trace a chart in it, paste a screenshot of the chart"),
    (rb"%!PS|\xc5\xd0\xd3\xc6", "a PostScript drawing", _DRAWING),
    (rb"\{\\rtf", "an RTF document", _COPY),
    (rb"MATLAB \d\.\d MAT", "a MATLAB MAT-file", "Save the array with writematrix"),
    (rb"\x93NUMPY", "a NumPy .npy array", "Save it with numpy.savetxt"),
    (rb"\x80[\x02-\x05]", "a Python pickle", _EXPORT),
    (rb"RD[ABX][23]\n", "an R data file", "Save the table with write.csv"),
    (rb"\x89HDF", "an HDF5 or NetCDF-4 file", _EXPORT),
    (rb"CDF[\x01\x02\x05]", "a NetCDF file", _EXPORT),
    (rb"PAR1[\x00-\x1f]", "a Parquet file", _EXPORT),
    (rb"ARROW1", "an Arrow or Feather file", _EXPORT),
    (rb"SQLite format 3", "an SQLite database", _EXPORT),
    (rb"TDSm", "a LabVIEW TDMS file", _EXPORT),
    (rb"SIMPLE  = ", "a FITS file", _EXPORT),
    (rb"CPYU?A \d", "an Origin project", _EXPORT),
    (rb"\$FL[23]@", "an SPSS file", _EXPORT),
    (rb"<stata_dta>", "a Stata file", _EXPORT),
    (rb"ID;P", "a SYLK spreadsheet", "Save it as .xlsx or CSV"),
    (rb'TABLE\r?\n0,1\r?\n"', "a DIF spreadsheet", "Save it as .xlsx or CSV"),
    (rb"Title:[^\n]*\nDate:[^\n]*\nPlotname:", "a SPICE raw file", "Export the trace as text"),
    (rb"RIFF....WAVE", "a WAV recording", _EXPORT),
    (rb"RIFF....WEBP", "a WebP picture", _IMAGE),
    (rb"GIF8[79]a", "a GIF picture", _IMAGE),
    (rb"II\*\0|MM\0\*", "a TIFF picture", _IMAGE),
    (rb"BM....\0\0\0\0", "a BMP picture", _IMAGE),
    (rb"....ftyp(?:hei|avi|mif)", "a HEIF or AVIF picture", "To trace a chart, save it as PNG"),
    (rb"\x89PNG", "a PNG picture, not a table", _IMAGE),
    (rb"\xff\xd8\xff", "a JPEG picture, not a table", _IMAGE),
    (rb"AC10\d\d\0", "a DWG drawing", _DRAWING),
    (rb"ISO-10303-21", "a STEP model", _DRAWING),
    (rb"[^\n]{72}S[ 0]{6}1\r?\n", "an IGES model", _DRAWING),
    (rb"\s*solid[^\n]*\n\s*facet", "an STL mesh", _DRAWING),
    (rb"ply\r?\nformat", "a PLY mesh", _DRAWING),
    (rb"(?:[^\n]*\n){0,40}?(?:N\d+ )?G0?[01] ?[XYZF]-?[\d.]", "a G-code program", _DRAWING),
    (_XML + rb"gpx\b", "a GPX track", _EXPORT),
    (_XML + rb"kml\b", "a KML map", _EXPORT),
    (_XML + rb"(?:ss:)?Workbook\b", "an Excel 2003 XML workbook", "Save it as .xlsx or CSV"),
    (_XML + rb"office:document\b", "a flat OpenDocument file", "Save it as .ods or CSV"),
    (rb"(?!.*<table\b)\s*<\?xml", "an XML file", _EXPORT),
)
# By a part of a ZIP archive, or a stream of an old Office file.
_CONTAINERS = (
    ("word/document.xml", "a Word document", _COPY),
    ("WordDocument", "a Word document", _COPY),
    ("ppt/presentation.xml", "a PowerPoint presentation", _COPY),
    ("PowerPoint Document", "a PowerPoint presentation", _COPY),
    ("EncryptedPackage", "protected by a password", "Save a copy without one"),
    ("content.xml", "an OpenDocument file, but no spreadsheet", _COPY),
    (".iwa", "an Apple Numbers or Pages document", "Export it as .xlsx or CSV"),
    (".npy", "a NumPy .npz archive", "Save the array with numpy.savetxt"),
)
_HEAD = 2**16


def is_workbook(content: bytes) -> bool:
    """Or another ZIP archive or Office file, which only a look inside tells from one."""
    return content.startswith((b"PK\x03\x04", OLD_OFFICE))


def refuse_known_format(content: bytes, name: str) -> None:
    head = content[:_HEAD].removeprefix(b"\xef\xbb\xbf")
    for pattern, what, advice in _FORMATS:
        if re.match(pattern, head, re.DOTALL):
            raise BattenError(f"{name} is {what}. {advice}.")


def refuse_known_container(parts: list[str], name: str) -> None:
    for ending, what, advice in _CONTAINERS:
        if any(part.endswith(ending) for part in parts):
            raise BattenError(f"{name} is {what}. {advice}.")
