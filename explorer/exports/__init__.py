"""A fit as a file to ship: data, code, a SPICE source or an ESPHome filter."""

from explorer.exports.c_header import table_bytes
from explorer.exports.formats import FORMATS, Format, export, file_name

__all__ = ["FORMATS", "Format", "export", "file_name", "table_bytes"]
