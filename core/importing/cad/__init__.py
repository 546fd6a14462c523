"""SVG and DXF files in: their contours, as curves with few nodes."""
